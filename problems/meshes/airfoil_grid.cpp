#include <lumr/problems/meshes/airfoil_grid.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace lumr {
namespace {

using PlanePoint = std::complex<double>;

/// A NACA profile, and the map (z - 1) / (z - focus) = ((w - 1) / (w + 1))^power from near the circle |w| = 1 to it.
class MappedProfile {
public:
    explicit MappedProfile(double thickness)
        : thickness_(thickness),
          focus_(nose_radius * thickness * thickness / 2),
          power_(2 - 2 * std::atan(tail_slope * thickness) / std::numbers::pi) {}

    /// The point of the upper surface that lies above the angle's cosine.
    [[nodiscard]] PlanePoint surface(double angle) const {
        const double x = (1 + std::cos(angle)) / 2;
        // NACA's polynomial, with the last coefficient changed from 0.1015 to close the trailing edge.
        const double y = 0.2969 * std::sqrt(x) - x * (0.1260 + x * (0.3516 - x * (0.2843 - x * 0.1036)));
        return {x, 5 * thickness_ * std::max(y, 0.0)};
    }

    /// In the upper half plane. The profile's departure from the circle fades outwards.
    [[nodiscard]] PlanePoint around(double log_radius, double angle) const {
        if (log_radius == 0) return surface(angle);
        const PlanePoint departure = std::log(to_circle(surface(angle)) / std::polar(1.0, angle));
        return from_circle(std::exp(PlanePoint(log_radius, angle) + departure * std::exp(-log_radius)));
    }

private:
    static constexpr double nose_radius = 1.1019;  ///< Times the thickness squared.
    static constexpr double tail_slope = 1.2113;   ///< Times the thickness.

    [[nodiscard]] PlanePoint to_circle(PlanePoint z) const {
        if (z == focus_) return -1;  // The nose of a plate.
        // Both angles are taken from above, also for the points of a plate, which lie on the branch cut.
        const PlanePoint ratio = std::polar(std::pow(std::abs(z - 1.0) / std::abs(z - focus_), 1 / power_),
                                            (std::arg(z - 1.0) - std::arg(z - focus_)) / power_);
        return (1.0 + ratio) / (1.0 - ratio);
    }

    [[nodiscard]] PlanePoint from_circle(PlanePoint w) const {
        const PlanePoint ratio = std::pow((w - 1.0) / (w + 1.0), power_);
        return (1.0 - ratio * focus_) / (1.0 - ratio);
    }

    double thickness_;
    double focus_;  ///< Halfway from the nose to its centre of curvature, which makes the image roundest.
    double power_;  ///< Opens the trailing edge's wedge into a straight line.
};

/// The angle under which `apex` sees the edge from `a` to `b`: negative if it lies to the right.
double angle_of_view(const Position& apex, const Position& a, const Position& b) {
    return std::arg(PlanePoint(b[0] - apex[0], b[1] - apex[1]) / PlanePoint(a[0] - apex[0], a[1] - apex[1]));
}

}  // namespace

AirfoilGrid::AirfoilGrid(int edges_a_side, double thinning) {
    constexpr double last_log_radius = 4.4;  // The circle's radius is 0.26 chords, so this is 21.
    constexpr int fewest_edges = 4;          // Rings with fewer would cut through those within.

    std::vector<int> inner = add_ring(0, edges_a_side);
    for (double log_radius = 0; log_radius < last_log_radius;) {
        log_radius += std::numbers::pi / static_cast<double>(inner.size() - 1);  // As far out as along the ring.
        const double edges = edges_a_side / (1 + (thinning - 1) * log_radius / last_log_radius);
        std::vector<int> outer = add_ring(log_radius, std::max(fewest_edges, static_cast<int>(std::ceil(edges))));
        join(inner, outer);
        inner = std::move(outer);
    }
}

Position AirfoilGrid::position(int point, double thickness) const {
    const auto [log_radius, angle] = polar_[point];
    const PlanePoint z = MappedProfile(thickness).around(log_radius, std::abs(angle));
    return {z.real(), mirror_[point] == point ? 0 : std::copysign(z.imag(), angle), 0};
}

int AirfoilGrid::on_plate(int point) const {
    return polar_[point].log_radius == 0 && polar_[point].angle < 0 ? mirror_[point] : point;
}

/// Returns the upper half, from back to front. A point and its mirror image get consecutive numbers, so `extruded` cuts
/// both halves alike. Those on the axis come last, so it leaves the edges of a wing's tip whole.
std::vector<int> AirfoilGrid::add_ring(double log_radius, int edges_a_side) {
    std::vector<int> ring(edges_a_side + 1);
    for (int k = 1; k < edges_a_side; ++k) {
        const double angle = std::numbers::pi * k / edges_a_side;
        ring[k] = add_point({log_radius, angle});
        const int below = add_point({log_radius, -angle});
        std::swap(mirror_[ring[k]], mirror_[below]);
    }
    ring.front() = add_point({log_radius, 0});
    ring.back() = add_point({log_radius, std::numbers::pi});
    for (auto point = static_cast<int>(mesh_.points.size()); point < std::ssize(polar_); ++point)
        mesh_.points.push_back(position(point, full_thickness));
    return ring;
}

int AirfoilGrid::add_point(Polar polar) {
    polar_.push_back(polar);
    mirror_.push_back(static_cast<int>(mirror_.size()));
    return mirror_.back();
}

/// Walks along both rings, and each time takes the next point that sees the last edge wider, as Delaunay's rule does.
void AirfoilGrid::join(const std::vector<int>& inner, const std::vector<int>& outer) {
    auto in = inner.begin();
    auto out = outer.begin();
    while (in + 1 != inner.end() || out + 1 != outer.end()) {
        const int a = *in;
        const int b = *out;
        const auto view = [&](int apex) { return angle_of_view(mesh_.points[apex], mesh_.points[a], mesh_.points[b]); };
        const bool inside = out + 1 == outer.end() || (in + 1 != inner.end() && view(in[1]) > view(out[1]));
        const int c = inside ? *++in : *++out;
        mesh_.cells.insert(mesh_.cells.end(), {{a, b, c}, {mirror_[a], mirror_[c], mirror_[b]}});
    }
}

}  // namespace lumr
