#include <lumr/tiles/features/patch.hpp>

#include <random>

namespace lumr::features {
namespace {

/// Counts the cells of the tiles, and takes a glance at evenly many of each. `cells_of(tile)` and `patch_of(tile)` give
/// the part of a tile that is meant.
template <class CellsOf, class PatchOf>
void add_glance(Ground& ground, const Tessellation& tessellation, const std::vector<Index>& tiles,
                const CellsOf& cells_of, const PatchOf& patch_of) {
    for (const Index& tile : tiles) ground.cells += static_cast<double>(cells_of(tile).point_count());
    // Enough to meet a surface that crosses the domain a dozen times.
    const double wanted = std::max(256.0, 12 * std::pow(ground.cells, 1.0 / std::max(2, tessellation.dimension())));
    const double stride = std::max(1.0, ground.cells / wanted);
    std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): every rank must choose the same cells.
    double due = stride / 2;
    for (const Index& tile : tiles) {
        const std::int64_t count = cells_of(tile).point_count();
        due -= static_cast<double>(count);
        if (due >= 0) continue;
        const Patch patch = patch_of(tile);
        for (; due < 0; due += stride) {
            const double number =
                static_cast<double>(count) + due + stride * (static_cast<double>(random() % 1024) / 1024 - 0.5);
            ground.glance.push_back(patch.cell(
                patch.cells().point_at(std::clamp<std::int64_t>(static_cast<std::int64_t>(number), 0, count - 1))));
        }
    }
}

}  // namespace

Patch::Patch(const Tessellation& tessellation) : frame_{tessellation.dimension()} {
    constexpr double rounding = 16 * std::numeric_limits<double>::epsilon();
    const Position reach = tessellation.farthest();
    for (int axis = 0; axis < frame_.dimension; ++axis) frame_.slack[axis] = rounding * reach[axis];
}

Patch::Patch(const Tessellation& tessellation, const UniformGrid& grid) : Patch(tessellation) {
    cells_ = nodes_of(grid).all_cells();
    for (int axis = 0; axis < grid.dimension; ++axis) {
        lines_[axis].resize(grid.cells[axis] + 1);
        for (std::int64_t i = 0; i <= grid.cells[axis]; ++i) lines_[axis][i] = grid.line(axis, static_cast<double>(i));
    }
}

Patch::Patch(const Tessellation& tessellation, const UniformGrid& grid, Side side) : Patch(tessellation, grid) {
    const int normal = axis_of(side);
    lines_[normal] = {is_high(side) ? grid.high[normal] : grid.low[normal]};
    cells_.high[normal] = 0;
}

Patch::Patch(const Tessellation& tessellation, const CellBlock& block) : Patch(tessellation) {
    const Extent& nodes = block.nodes();
    cells_ = Extent{{}, nodes.high - nodes.low}.all_cells();
    for (int axis = 0; axis < block.dimension(); ++axis) {
        lines_[axis].resize(nodes.points(axis));
        for (std::int64_t i = 0; i < nodes.points(axis); ++i) lines_[axis][i] = block.line(axis, nodes.low[axis] + i);
    }
}

Patch Patch::shifted(int axis, double distance) const {
    Patch result = *this;
    for (double& line : result.lines_[axis]) line += distance;
    return result;
}

Box Patch::box(const Extent& cells) const {
    Box result = frame_;
    for (int axis = 0; axis < max_axes; ++axis) {
        const std::span lines = lines_[axis];
        result.lines[axis] =
            lines.subspan(cells.low[axis], std::min<std::size_t>(cells.points(axis) + 1, lines.size()));
        result.along[axis] = {result.lines[axis].front(), result.lines[axis].back()};
    }
    return result;
}

Box Patch::cell(const Index& cell) const {
    Box result = box({cell, cell});
    result.lines = {};
    return result;
}

Box box_around(const Tessellation& tessellation) {
    UniformGrid whole{.dimension = tessellation.dimension()};
    for (int axis = 0; axis < whole.dimension; ++axis) {
        whole.low[axis] = tessellation.lines(axis).front();
        whole.high[axis] = tessellation.lines(axis).back();
        whole.cells[axis] = 1;
    }
    return Patch(tessellation, whole).cell({});
}

Ground volume_of(const Tessellation& tessellation, double samples) {
    const std::vector<Index> tiles = tessellation.places();
    int coarsest = tessellation.finest_level();
    for (const Index& tile : tiles) coarsest = std::min(coarsest, tessellation.level_at(tile));
    Extent whole;
    for (int axis = 0; axis < tessellation.dimension(); ++axis)
        whole.high[axis] = tessellation.tile_counts()[axis] * tessellation.cell_counts()[axis];
    Ground ground{{Patch(tessellation, CellBlock(tessellation, coarsest, whole.refined(coarsest)))}, {}, 0, samples};
    add_glance(
        ground, tessellation, tiles,
        [&](const Index& tile) {
            return Extent{{}, tessellation.cell_counts()}.refined(tessellation.level_at(tile)).all_cells();
        },
        [&](const Index& tile) { return Patch(tessellation, tessellation.grid_at(tile)); });
    return ground;
}

Ground surface_of(const Tessellation& tessellation, const std::vector<Index>& tiles, Side side, double samples) {
    const auto patch_of = [&](const Index& tile) { return Patch(tessellation, tessellation.grid_at(tile), side); };
    Ground ground{{}, {}, 0, samples};
    for (const Index& tile : tiles) ground.cover.push_back(patch_of(tile));
    add_glance(
        ground, tessellation, tiles,
        [&](const Index& tile) { return faces_on(side, nodes_of(tessellation.grid_at(tile))); }, patch_of);
    return ground;
}

}  // namespace lumr::features
