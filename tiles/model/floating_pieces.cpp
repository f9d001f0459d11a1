#include <lumr/tiles/model/floating_pieces.hpp>

#include <algorithm>

#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/model/held_points.hpp>

namespace lumr {
namespace {

std::vector<Index> piece_around(const Tessellation& tessellation, const Index& first, std::vector<bool>& seen) {
    std::vector<Index> tiles{first};
    seen[tessellation.number_of(first)] = true;
    for (std::size_t next = 0; next < tiles.size(); ++next) {
        for (const Side side : sides_in(tessellation.dimension())) {
            const Index other = tessellation.wrapped(tiles[next] + normal_of(side));
            if (!tessellation.has_tile_at(other) || seen[tessellation.number_of(other)]) continue;
            seen[tessellation.number_of(other)] = true;
            tiles.push_back(other);
        }
    }
    return tiles;
}

bool is_anchored_by_boundary(const Boundary& boundary, const Index& tile) {
    bool found = false;
    boundary.for_each_face(tile, [&](const Face& face, const FaceShape& shape) {
        found = found || boundary.is_fixed(face) || boundary.form(boundary.rule_on(face), shape.middle(), 1).b != 0;
        for (const CutFace& cut : boundary.cuts_on(face))
            found = found || cut.transfer.value_or(CutFace::Corners{}) != CutFace::Corners{};
    });
    return found;
}

bool has_absorption(const Subjects& subjects, const Tessellation& tessellation, const UniformGrid& grid) {
    const Coefficient& c = subjects.c().values();
    if (c.constant()) return c.constant() != 0.0;
    bool found = false;
    for_each_band_of_centres(grid, [&](const Points& centres) {
        found = found || std::ranges::any_of(sample(c, centres), [](double value) { return value != 0; });
    });
    if (found || !subjects.search().integrates) return found;
    const features::Patch patch(tessellation, grid);
    return std::ranges::any_of(subjects.c().cut_cells(patch),
                               [&](const Index& cell) { return subjects.c().mean(patch.cell(cell)).values[0] != 0; });
}

bool is_held_somewhere(const Tessellation& tessellation, const Problem& problem, const Index& tile) {
    bool found = false;
    CellBlock(tessellation, tile).for_each_small_part([&](const CellBlock& part) {
        found = found || !held_points(problem.regions, part).empty();
    });
    return found;
}

}  // namespace

FloatingPieces::FloatingPieces(const Tessellation& tessellation, const Problem& problem, const Subjects& subjects,
                               const Boundary& boundary)
    : tessellation_(tessellation) {
    std::vector<bool> seen(tessellation.levels().size());
    for (const Index& first : tessellation.places()) {
        if (seen[tessellation.number_of(first)]) continue;
        const auto tiles = piece_around(tessellation, first, seen);
        if (std::ranges::any_of(tiles, [&](const Index& tile) { return is_anchored_by_boundary(boundary, tile); }))
            continue;
        if (std::ranges::any_of(tiles, [&](const Index& tile) {
                return has_absorption(subjects, tessellation, tessellation.grid_at(tile)) ||
                       is_held_somewhere(tessellation, problem, tile);
            }))
            continue;
        pieces_.resize(seen.size(), -1);
        for (const Index& tile : tiles) pieces_[tessellation.number_of(tile)] = count();
        grounded_.push_back(first);
    }
}

}  // namespace lumr
