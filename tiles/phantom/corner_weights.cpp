#include <lumr/tiles/phantom/corner_weights.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>

#include <lumr/tiles/domain/sides.hpp>

namespace lumr {
namespace {

using Complex = std::complex<double>;
using PerLink = std::array<double, 4>;

constexpr double second_term_share = 0.1;  // How much the error on r^2p counts, beside that on r^p.
constexpr double damping = 0.1;            // How much a change of weights counts: smooth terms want the old ones.
constexpr double largest_loss = 0.75;      // Of a weight, so that the maximum principle survives.
constexpr double wavenumber = 2. / 3;      // Half a wave fits the corner's angle; this only ranks the angular terms.

/// A point's links and operator, with each axis divided by sqrt(k) so that the diffusion is the Laplacian, and with
/// the plane turned and scaled about the corner so that the point is at 1.
struct PolarStar {
    std::array<Complex, 4> neighbours;
    PerLink weights{};
    PerLink diffusion{};  ///< The weights of the Laplacian alone.
    Complex velocity;     ///< b - grad k: radial and angular parts.
    double unit = 0;      ///< What a weight of 1 here is in the problem's units.

    PolarStar(const LinkedPoint& point, Point corner) {
        const auto& [west, east, south, north] = point.links;
        const Point span{(west.length + east.length) / 2, (south.length + north.length) / 2};
        const Point k{(west.k * west.length + east.k * east.length) / (2 * span.x),
                      (south.k * south.length + north.k * north.length) / (2 * span.y)};
        const auto stretched = [&](double x, double y) { return Complex(x / std::sqrt(k.x), y / std::sqrt(k.y)); };
        const Complex z = stretched(point.at.x - corner.x, point.at.y - corner.y);
        unit = 1 / std::norm(z);
        velocity = std::conj(z) * stretched(point.velocity.x - (east.k - west.k) / span.x,
                                            point.velocity.y - (north.k - south.k) / span.y);
        for (const Side side : all_sides) {
            const auto s = static_cast<std::size_t>(side);
            const double h = point.links[s].length;
            neighbours[s] = 1.0 + stretched(outward(side).i * h, outward(side).j * h) / z;
            if (std::abs(neighbours[s]) < 1e-6) neighbours[s] = 0;  // A small power would magnify the rounding.
            weights[s] = point.links[s].weight / unit;
            diffusion[s] = (is_vertical(side) ? k.x / span.x : k.y / span.y) / (h * unit);
        }
    }
};

/// The normal equations of a least-squares problem for the changes of the four weights.
class LeastSquares {
public:
    /// Asks for `row` . change = `wanted`.
    void add(const PerLink& row, double wanted, double importance) {
        for (std::size_t i = 0; i < row.size(); ++i) {
            for (std::size_t j = 0; j < row.size(); ++j) matrix_[i][j] += importance * importance * row[i] * row[j];
            right_[i] += importance * importance * row[i] * wanted;
        }
    }

    /// By Gauss-Jordan elimination; a positive definite matrix needs no pivoting.
    [[nodiscard]] PerLink solve() const {
        auto a = matrix_;
        PerLink x = right_;
        for (std::size_t pivot = 0; pivot < x.size(); ++pivot) {
            for (std::size_t i = 0; i < x.size(); ++i) {
                if (i == pivot) continue;
                const double factor = a[i][pivot] / a[pivot][pivot];
                for (std::size_t j = 0; j < x.size(); ++j) a[i][j] -= factor * a[pivot][j];
                x[i] -= factor * x[pivot];
            }
        }
        for (std::size_t i = 0; i < x.size(); ++i) x[i] /= a[i][i];
        return x;
    }

private:
    std::array<PerLink, 4> matrix_{};
    PerLink right_{};
};

/// Asks that the row be exact for r^power a(theta), with a(theta) = 1, theta and theta^2: any a, to second order.
/// An a that makes `waves` radians of phase per radian has Taylor coefficients of sizes 1, waves and waves^2 / 2.
void add_term(LeastSquares& squares, const PolarStar& star, double power, double waves, double share) {
    const std::array exact{power * (star.velocity.real() - power), star.velocity.imag(), -2.0};
    const std::array sizes{1.0, waves, waves * waves / 2};
    for (int degree = 0; degree < 3; ++degree) {
        PerLink differences{};
        std::ranges::transform(star.neighbours, differences.begin(), [&](Complex z) {
            return (degree == 0 ? 1 : 0) - std::pow(std::abs(z), power) * std::pow(std::arg(z), degree);
        });
        const double plain = std::inner_product(differences.begin(), differences.end(), star.weights.begin(), 0.0);
        squares.add(differences, exact[degree] - plain, share * sizes[degree]);
    }
}

void adjust_to(const Corner& corner, LinkedPoint& point) {
    const PolarStar star(point, corner.at);
    LeastSquares squares;
    add_term(squares, star, corner.exponent, wavenumber, 1);
    add_term(squares, star, 2 * corner.exponent, 2 * wavenumber, second_term_share);
    for (std::size_t s = 0; s < star.weights.size(); ++s) {
        PerLink only{};
        only[s] = 1;
        squares.add(only, 0, damping / std::sqrt(star.diffusion[s]));
    }
    const PerLink change = squares.solve();

    double fraction = 1;
    for (std::size_t s = 0; s < change.size(); ++s) {
        if (change[s] * star.weights[s] < 0) fraction = std::min(fraction, -largest_loss * star.weights[s] / change[s]);
    }
    for (std::size_t s = 0; s < change.size(); ++s) point.links[s].weight += fraction * change[s] * star.unit;
}

}  // namespace

void CornerWeights::adjust(LinkedPoint& point) const {
    const Point at = point.at;
    const auto distance = [&](const Corner& corner) { return std::hypot(at.x - corner.at.x, at.y - corner.at.y); };
    const Corner* nearest = nullptr;
    for (const auto& [corner, low, high] : patches_) {
        if (at.x <= low.x || at.x >= high.x || at.y <= low.y || at.y >= high.y) continue;
        if (nearest == nullptr || distance(corner) < distance(*nearest)) nearest = &corner;
    }
    if (nearest != nullptr) adjust_to(*nearest, point);
}

}  // namespace lumr
