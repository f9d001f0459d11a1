#include <lumr/problems/euler/flow_conditions.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <numbers>

#include <lumr/core/error.hpp>

namespace lumr::euler {
namespace {

/// "Far_Field-2" gives "farfield".
std::string letters_of(std::string_view name) {
    std::string letters;
    for (const char c : name) {
        if (c >= 'a' && c <= 'z') letters += c;
        if (c >= 'A' && c <= 'Z') letters += static_cast<char>(c - 'A' + 'a');
    }
    return letters;
}

BoundaryKind kind_by_name(std::string_view name) {
    const std::string letters = letters_of(name);
    const auto has = [&](std::string_view word) { return letters.find(word) != std::string::npos; };
    if (has("wall")) return BoundaryKind::wall;  // As in "inlet_wall".
    constexpr std::array open_words{"farfield", "freestream", "inlet", "outlet", "inflow", "outflow"};
    if (letters == "far" || std::ranges::any_of(open_words, has)) return BoundaryKind::open;
    // Not "upper_side", which is part of a wing.
    const bool is_plane = has("symmetry") || letters.starts_with("sym") || letters == "side" || letters == "sides";
    return is_plane ? BoundaryKind::symmetry : BoundaryKind::wall;
}

bool is_among(const std::vector<std::string>& names, const std::string& name) {
    return std::ranges::find(names, name) != names.end();
}

Position turned_from_x(double degrees, int towards) {
    const double angle = degrees * std::numbers::pi / 180;
    Position direction{std::cos(angle), 0, 0};
    direction[towards] = std::sin(angle);
    return direction;
}

}  // namespace

std::vector<BoundaryKind> boundary_kinds(const SimplexMesh& mesh, const KindOverrides& overrides) {
    std::vector<std::string> names;
    for (const auto& marker : mesh.markers) names.push_back(marker.name);
    for (const auto* given : {&overrides.walls, &overrides.open}) {
        for (const std::string& name : *given) {
            if (!is_among(names, name))
                throw InputError(fmt::format("the mesh has no marker '{}'; it has {}", name, fmt::join(names, ", ")));
            if (is_among(overrides.walls, name) && is_among(overrides.open, name))
                throw InputError(fmt::format("the marker '{}' cannot be both a wall and open", name));
        }
    }

    std::vector<BoundaryKind> kinds;
    for (const std::string& name : names) {
        kinds.push_back(is_among(overrides.walls, name)  ? BoundaryKind::wall
                        : is_among(overrides.open, name) ? BoundaryKind::open
                                                         : kind_by_name(name));
    }
    const auto is_closed = [&] { return std::ranges::count(kinds, BoundaryKind::open) == 0; };
    const auto sounds_open = [](const std::string& name) { return kind_by_name(name) == BoundaryKind::open; };
    if (is_closed() && !overrides.walls.empty() && std::ranges::none_of(names, sounds_open)) {
        // The names tell nothing, so the walls that were given are taken to be all.
        for (std::size_t k = 0; k < names.size(); ++k) {
            if (kinds[k] == BoundaryKind::wall && !is_among(overrides.walls, names[k])) kinds[k] = BoundaryKind::open;
        }
    }
    if (is_closed()) {
        throw InputError(fmt::format("none of the markers {} is open, so no gas can enter; name one with --open",
                                     fmt::join(names, ", ")));
    }
    return kinds;
}

int upward_axis(const SimplexMesh& mesh, const std::vector<BoundaryKind>& kinds) {
    constexpr int y = 1;
    constexpr int z = 2;
    if (mesh.dimension == 2) return y;
    Position seen_along{};  // The area of the symmetry planes, as seen along each axis.
    for (std::size_t marker = 0; marker < kinds.size(); ++marker) {
        if (kinds[marker] != BoundaryKind::symmetry) continue;
        for (const auto& [a, b, c] : mesh.markers[marker].faces) {
            const Position normal =
                cross(difference(mesh.points[b], mesh.points[a]), difference(mesh.points[c], mesh.points[a]));
            for (const int axis : {y, z}) seen_along[axis] += std::abs(normal[axis]);
        }
    }
    constexpr double negligible = 1e-3;
    return seen_along[z] < negligible * seen_along[y] ? z : y;
}

Position FreeStream::drag_direction() const {
    return turned_from_x(alpha, up);
}

Position FreeStream::lift_direction() const {
    return turned_from_x(alpha + 90, up);
}

}  // namespace lumr::euler
