#include <lumr/tiles/phantom/corners.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string_view>

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/tiles/phantom/segments.hpp>

namespace lumr {
namespace {

[[noreturn]] void refuse(const Corner& corner, std::string_view reason) {
    throw InputError(
        fmt::format("the corner at ({:.9g}, {:.9g}) cannot be fitted: {}", corner.at.x, corner.at.y, reason));
}

/// The inner tile line at a coordinate, to within a millionth of a tile.
std::optional<int> line_at(const std::vector<double>& lines, double coordinate) {
    for (int i = 1; i + 1 < std::ssize(lines); ++i) {
        const double width = std::min(lines[i] - lines[i - 1], lines[i + 1] - lines[i]);
        if (std::abs(lines[i] - coordinate) <= 1e-6 * width) return i;
    }
    return std::nullopt;
}

/// A re-entrant corner, as a node of one of the three tiles around it.
struct Vertex {
    TileId tile;
    bool right = false;
    bool top = false;
};

Vertex vertex_of(const Corner& corner, const Tessellation& tessellation) {
    const auto column = line_at(tessellation.x_lines(), corner.at.x);
    const auto row = line_at(tessellation.y_lines(), corner.at.y);
    std::vector<Vertex> around;
    for (const int left : {0, 1}) {
        for (const int below : {0, 1}) {
            if (!column || !row) continue;
            const TileId tile{*column - left, *row - below};
            if (tessellation.has(tile)) around.push_back({tile, left == 1, below == 1});
        }
    }
    if (around.size() != 3)
        refuse(corner, "it is not a re-entrant corner; give a point where exactly three tiles meet");
    return around[0];
}

/// The fixed value on a segment, a `fraction` of the way from its end at `corner` to its middle.
double value_near(Point corner, double fraction, const Segment& segment, const Model& model) {
    const Point middle = point_on(segment.side, segment.index + 0.5, model.tessellation.grid(segment.tile));
    return model.boundary.fixed_value(model.boundary.entry_on(segment), {std::lerp(corner.x, middle.x, fraction),
                                                                         std::lerp(corner.y, middle.y, fraction), 0});
}

/// All rays must start from one known u0, and rows for a normal derivative are not adjusted.
void check_conditions(const Corner& corner, const std::vector<Segment>& sides, const Model& model) {
    for (const Segment& side : sides) {
        if (model.boundary.is_fixed(side)) continue;
        refuse(corner, fmt::format("both its sides need a `value` condition, and the {} side has another kind; refine "
                                   "the tiles there instead",
                                   name_of(side.side)));
    }
    const auto gap = [&](double fraction) {
        return std::abs(value_near(corner.at, fraction, sides[0], model) -
                        value_near(corner.at, fraction, sides[1], model));
    };
    // Continuous values close their gap towards the corner, if only like a small power of r.
    const double rounding = 1e-12 * std::max(1.0, std::abs(value_near(corner.at, 1, sides[0], model)));
    if (gap(1e-8) > std::max(0.99 * gap(1e-4), rounding)) {
        refuse(corner, "the boundary value jumps there; make its two sides agree, or refine the tiles there instead");
    }
}

}  // namespace

void check_corner(const Corner& corner, const Tessellation& tessellation) {
    vertex_of(corner, tessellation);
    if (corner.exponent > 0 && corner.exponent < 1) return;
    refuse(corner, fmt::format("r^p is bounded and singular only for an exponent between 0 and 1, not {}; pure "
                               "diffusion has 2/3",
                               corner.exponent));
}

std::vector<CornerPatch> corner_patches(const Model& model) {
    std::vector<CornerPatch> patches;
    const auto& x = model.tessellation.x_lines();
    const auto& y = model.tessellation.y_lines();
    for (const Corner& given : model.problem.corners) {
        check_corner(given, model.tessellation);
        const auto [tile, right, top] = vertex_of(given, model.tessellation);
        const int i = tile.column + (right ? 1 : 0);
        const int j = tile.row + (top ? 1 : 0);
        const Corner corner{{x[i], y[j]}, given.exponent};
        if (std::ranges::any_of(patches, [&](const CornerPatch& patch) { return patch.corner.at == corner.at; })) {
            refuse(corner, "it is given twice; keep one entry");
        }
        const Counts cells = model.tessellation.grid(tile).cells;
        check_conditions(corner, segments_touching(model.tessellation, tile, {right ? cells.x : 0, top ? cells.y : 0}),
                         model);
        patches.push_back({corner, {x[i - 1], y[j - 1]}, {x[i + 1], y[j + 1]}});
    }
    return patches;
}

}  // namespace lumr
