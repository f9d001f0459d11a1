#include <lumr/tiles/model/floating_pieces.hpp>

#include <algorithm>

#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/model/held_points.hpp>

namespace lumr {
namespace {

std::vector<TileId> piece_around(const Tessellation& tessellation, TileId first, std::vector<bool>& seen) {
    std::vector<TileId> tiles{first};
    seen[tessellation.index(first)] = true;
    for (std::size_t next = 0; next < tiles.size(); ++next) {
        for (const Side side : all_sides) {
            const TileId other = neighbour(tiles[next], side);
            if (!tessellation.has(other) || seen[tessellation.index(other)]) continue;
            seen[tessellation.index(other)] = true;
            tiles.push_back(other);
        }
    }
    return tiles;
}

bool is_anchored_by_boundary(const Tessellation& tessellation, const Boundary& boundary, TileId tile) {
    bool found = false;
    boundary.for_each_segment(tile, [&](const Segment& segment) {
        found = found || boundary.is_fixed(segment) ||
                boundary.form(segment, point_on(segment.side, segment.index + 0.5, tessellation.grid(tile)), 1).b != 0;
    });
    return found;
}

bool has_absorption(const Coefficient& c, const TileGrid& grid) {
    if (c.constant()) return c.constant() != 0.0;
    bool found = false;
    for_each_band_of_centres(grid, [&](const Points& centres) {
        found = found || std::ranges::any_of(sample(c, centres), [](double value) { return value != 0; });
    });
    return found;
}

bool is_held_somewhere(const Tessellation& tessellation, const Problem& problem, TileId tile) {
    const Counts cells = tessellation.grid(tile).cells;
    const Block whole{tile, {}, cells, cells};
    for (int j = 0; j <= cells.y && !problem.regions.empty(); ++j) {
        if (!held_points(tessellation, problem.regions, whole, {0, j}, {cells.x, j}).empty()) return true;
    }
    return false;
}

}  // namespace

FloatingPieces::FloatingPieces(const Tessellation& tessellation, const Problem& problem, const Boundary& boundary)
    : tessellation_(tessellation) {
    std::vector<bool> seen(tessellation.levels().size());
    for (const TileId first : tessellation.tiles()) {
        if (seen[tessellation.index(first)]) continue;
        const auto tiles = piece_around(tessellation, first, seen);
        if (std::ranges::any_of(tiles,
                                [&](TileId tile) { return is_anchored_by_boundary(tessellation, boundary, tile); }))
            continue;
        if (std::ranges::any_of(tiles, [&](TileId tile) {
                return has_absorption(problem.equation.c, tessellation.grid(tile)) ||
                       is_held_somewhere(tessellation, problem, tile);
            }))
            continue;
        pieces_.resize(seen.size(), -1);
        for (const TileId tile : tiles) pieces_[tessellation.index(tile)] = count();
        grounded_.push_back(first);
    }
}

}  // namespace lumr
