#include <lumr/problems/meshes/builtin_meshes.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <numbers>

#include <lumr/core/error.hpp>
#include <lumr/problems/meshes/airfoil_grid.hpp>
#include <lumr/problems/meshes/mesh_topology.hpp>

namespace lumr {
namespace {

void require_fineness(int fineness) {
    constexpr int finest = 16;  // The wing then has a million points.
    if (fineness < 1 || fineness > finest)
        throw InputError(fmt::format("a mesh's fineness is from 1 to {}, not {}", finest, fineness));
}

double slope_of_degrees(double degrees) {
    return std::tan(degrees * std::numbers::pi / 180);
}

/// Tells a body from the far field, which is several times as far away.
bool is_near_body(const Position& point) {
    return std::hypot(point[0], point[1], point[2]) < 4;
}

namespace ramp_shape {

constexpr double length = 1.5;
constexpr double height = 1;
constexpr double corner = 0.5;
constexpr double degrees = 10;
constexpr int layers = 3;

double floor_at(double x) {
    return std::max(x - corner, 0.0) * slope_of_degrees(degrees);
}

/// The diagonals rise with x, as the shock does.
SimplexMesh section(int columns, int rows) {
    return triangulated_grid(columns, rows, [&](int i, int j) {
        const double x = length * i / columns;
        return Position{x, std::lerp(floor_at(x), height, 1.0 * j / rows), 0};
    });
}

}  // namespace ramp_shape

namespace wing_shape {

constexpr double span = 1.5;
constexpr double tip_chord = 0.56;
constexpr double sweep_degrees = 30;
constexpr double rounded_span = 0.06;  ///< Over which the tip closes: about its own thickness.
constexpr double beyond_tip = 10;      ///< To the far field.

/// The sections' z: closer together towards the tip, and from there apart by a constant factor.
std::vector<double> stations(int on_wing, int beyond) {
    constexpr double crowding = 0.7;  // The gap at the tip is 1 - crowding times the mean.
    std::vector<double> z;
    for (int k = 0; k <= on_wing; ++k) {
        const double share = 1.0 * k / on_wing;
        z.push_back(span * (share + crowding * share * share * (1 - share)));
    }
    const double tip_gap = span - z[on_wing - 1];
    for (int k = 1; k <= beyond; ++k)
        z.push_back(span + tip_gap * std::pow(beyond_tip / tip_gap, (k - 1.0) / (beyond - 1)));
    return z;
}

Position place(const AirfoilGrid& grid, int point, double z) {
    const double along = std::min(z, span);
    const double into_tip = std::max(1 - (span - along) / rounded_span, 0.0);
    const Position unit = grid.position(point, AirfoilGrid::full_thickness * std::sqrt(1 - into_tip * into_tip));
    const double chord = std::lerp(1.0, tip_chord, along / span);
    return {along * slope_of_degrees(sweep_degrees) + chord * unit[0], chord * unit[1], z};
}

}  // namespace wing_shape

}  // namespace

SimplexMesh naca_mesh(int fineness) {
    require_fineness(fineness);
    constexpr double thinning = 2.9;  // Gives the 9,000 points of Sala's mesh at fineness 4.
    SimplexMesh mesh = AirfoilGrid(24 * fineness, thinning).mesh();
    mark_boundary(mesh, {"airfoil", "farfield"},
                  [](const Position& centre) { return is_near_body(centre) ? "airfoil" : "farfield"; });
    return mesh;
}

SimplexMesh ramp_mesh(int dimension, int fineness) {
    using namespace ramp_shape;
    require_fineness(fineness);
    if (dimension != 2 && dimension != 3)
        throw InputError(fmt::format("the ramp has 2 or 3 dimensions, not {}", dimension));
    const int rows = 10 * fineness;
    const double spacing = height / rows;
    SimplexMesh mesh = section(15 * fineness, rows);  // Square cells, with a line of points at the corner.
    std::vector<std::string> names{"inlet", "outlet", "farfield", "ramp"};
    if (dimension == 3) {
        std::vector<double> heights;
        for (int k = 0; k <= layers; ++k) heights.push_back(k * spacing);
        mesh = extruded(mesh, heights);
        names.emplace_back("sides");
    }
    mark_boundary(mesh, names, [&](const Position& centre) {
        const auto is_at = [&](int axis, double value) { return std::abs(centre[axis] - value) < spacing / 100; };
        if (is_at(0, 0)) return "inlet";
        if (is_at(0, length)) return "outlet";
        if (is_at(1, height)) return "farfield";
        return is_at(1, floor_at(centre[0])) ? "ramp" : "sides";
    });
    return mesh;
}

SimplexMesh wing_mesh(int fineness) {
    require_fineness(fineness);
    constexpr double thinning = 3.6;  // More than the airfoil's, to spend the few points on the wing.
    const AirfoilGrid grid(8 * fineness, thinning);
    const int tip = 3 * fineness;
    SimplexMesh mesh = extruded(grid.mesh(), wing_shape::stations(tip, 2 * fineness));
    const int in_section = static_cast<int>(grid.mesh().points.size());
    for (int point = 0; point < std::ssize(mesh.points); ++point)
        mesh.points[point] = wing_shape::place(grid, point % in_section, mesh.points[point][2]);

    // From the tip on the profile is a plate. Joining its two sides leaves no wall there.
    for (SimplexMesh::Cell& cell : mesh.cells) {
        for (int& point : cell) {
            const int station = point / in_section;
            if (station >= tip) point = station * in_section + grid.on_plate(point % in_section);
        }
    }
    drop_unused_points(mesh);
    mark_boundary(mesh, {"wing", "symmetry", "farfield"}, [](const Position& centre) {
        if (centre[2] == 0) return "symmetry";
        return is_near_body(centre) ? "wing" : "farfield";
    });
    return mesh;
}

}  // namespace lumr
