#include <lumr/interface/boxes/box_assembly.hpp>

#include <algorithm>
#include <map>
#include <mutex>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/tiles/conservative/cell_assembly.hpp>
#include <lumr/tiles/model/held_points.hpp>

namespace lumr::multilevel {
namespace {

/// Calls `visit(block, position of its first point)` for blocks that cover a leaf. Formulas share their work on about
/// 2000 points at a time.
template <class Visit>
void for_each_block(const Model& model, int level, const Box& box, const Visit& visit) {
    const Counts usual(64, 32);
    const Counts tile_cells(model.tessellation.cells().x << level, model.tessellation.cells().y << level);
    const auto [low, high] = box.extent;
    for (std::int64_t j = low[1]; j < high[1]; j += usual.y) {
        for (std::int64_t i = low[0]; i < high[0]; i += usual.x) {
            const Block block{.tile = {static_cast<int>(i / tile_cells.x), static_cast<int>(j / tile_cells.y)},
                              .offset = {static_cast<int>(i % tile_cells.x), static_cast<int>(j % tile_cells.y)},
                              .cells = {static_cast<int>(std::min<std::int64_t>(usual.x, high[0] - i)),
                                        static_cast<int>(std::min<std::int64_t>(usual.y, high[1] - j))},
                              .tile_cells = tile_cells,
                              .level = level};
            visit(block, box.position({i, j, 0}));
        }
    }
}

/// Adds a block's closed grid to a box.
void add_block(const std::vector<double>& values, Counts cells, const Box& box, double* to) {
    for (int j = 0; j <= cells.y; ++j, to += box.length) {
        const double* row = &values[index_in(cells, {0, j})];
        for (int i = 0; i <= cells.x; ++i) to[i] += row[i];
    }
}

void add_stencil(const Stencil& stencil, const std::vector<double>& row_sums, const Block& block, const Box& box,
                 std::ptrdiff_t first, Stencils<double>& stencils) {
    const auto add = [&](const std::vector<double>& values, int plane) {
        add_block(values, block.cells, box, stencils.planes().on(box, plane) + first);
    };
    for (int arm = 0; arm < stencils.arms().size(); ++arm) {
        const Index& offset = stencils.arms()[arm];
        const auto& weights = offset[0] > 0   ? stencil.east
                              : offset[0] < 0 ? stencil.west
                              : offset[1] > 0 ? stencil.north
                                              : stencil.south;
        if (const auto plane = stencils.plane_of(arm)) add(weights, *plane);
    }
    if (stencils.shape().has_row_sums) add(row_sums, stencils.row_sum_plane());
}

constexpr int no_region = -1;

/// What a leaf's own cells say of its points, by position: the last region that holds each, and which the boundary
/// fixes.
std::map<int, FixedPoint> fixed_in_leaf(const Model& model, int level, const Box& box) {
    std::map<int, FixedPoint> found;
    for_each_block(model, level, box, [&](const Block& block, std::ptrdiff_t first) {
        const auto at = [&](Node node) -> FixedPoint& {
            const auto position = static_cast<int>(first + node.j * box.length + node.i);
            return found
                .try_emplace(position, FixedPoint{box.start + position, block.point(model.tessellation, node), {}})
                .first->second;
        };
        const Node last{block.cells.x, block.cells.y};
        for (const auto& [node, region] : held_points(model.tessellation, model.problem.regions, block, {}, last))
            at(node).region = std::max(at(node).region.value_or(no_region), region);

        // A re-entrant corner touches the boundary, though its own cell here has no segment.
        const auto ask_boundary = [&](Node node) {
            const Node cell{std::min(node.i, block.cells.x - 1), std::min(node.j, block.cells.y - 1)};
            const auto [tile, in_tile] = block.in_tile(cell);
            auto segments = model.boundary.touching(tile, in_tile + node - cell);
            std::erase_if(segments, [&](const Segment& segment) { return !model.boundary.is_fixed(segment); });
            if (!segments.empty()) at(node).segments = std::move(segments);
        };
        for (const Node corner : corners_of(block.cells)) ask_boundary(corner);
        block.for_each_boundary_segment(model.tessellation, [&](const Segment& segment, int s) {
            ask_boundary(node_on(segment.side, s, block.cells));
            ask_boundary(node_on(segment.side, s + 1, block.cells));
        });
    });
    return found;
}

Point point_of(const Model& model, int level, const Box& box, std::ptrdiff_t position) {
    const Index point = box.point_at(position);
    const auto coordinate = [&](const std::vector<double>& lines, int cells, int axis) {
        const std::int64_t tile = std::min(point[axis], box.extent.high[axis] - 1) / cells;
        const TileGrid grid{{lines[tile], 0}, {lines[tile + 1], 0}, cells};
        return grid.x(static_cast<double>(point[axis] - tile * cells));
    };
    const Tessellation& domain = model.tessellation;
    return {coordinate(domain.x_lines(), domain.cells().x << level, 0),
            coordinate(domain.y_lines(), domain.cells().y << level, 1)};
}

}  // namespace

bool has_row_sums(const Model& model) {
    const auto transfers = [](const BoundaryCondition& entry) { return entry.b.constant() != 0.0; };
    return model.problem.equation.c.constant() != 0.0 || model.floating.count() > 0 ||
           std::ranges::any_of(model.boundary.entries(), transfers);
}

Assembled assemble_leaves(const Model& model, const GridFunction* nodal_source, const BoxMatrix& matrix,
                          std::span<double> load, Stencils<double>* stencils) {
    Assembled all;
    std::mutex mutex;
    const std::vector<Box>& boxes = matrix.leaves().boxes;
    parallel_ranges(boxes.size(), 1, [&](std::size_t first_box, std::size_t end) {
        CellAssembler assembler(model, nodal_source);
        Stencil stencil(0);
        std::vector<double> values;
        for (const Box& box : std::span(boxes).subspan(first_box, end - first_box)) {
            box.clear(&load[box.start]);
            for_each_block(model, matrix.tree()[box.node].level, box, [&](const Block& block, std::ptrdiff_t first) {
                if (stencils != nullptr) {
                    assembler.assemble_operator(block, stencil, values, true);
                    add_stencil(stencil, values, block, box, first, *stencils);
                }
                assembler.assemble_load(block, values);
                add_block(values, block.cells, box, &load[box.start + first]);
            });
        }
        const std::scoped_lock lock(mutex);
        all.scales.include(assembler.scales());
        all.sources.add(assembler.sources());
    });
    return all;
}

std::vector<FixedPoint> fixed_points_of(const Model& model, const BoxMatrix& matrix) {
    const Layout& leaves = matrix.leaves();
    const auto level_of = [&](const Box& box) { return matrix.tree()[box.node].level; };
    std::vector<std::map<int, FixedPoint>> found(leaves.boxes.size());
    BoxTies::Mail regions(matrix.ties().empty_mail().size(), no_region);
    collectively(model.communicator, [&] {
        leaves.for_each([&](std::size_t b, const Box& box) {
            found[b] = fixed_in_leaf(model, level_of(box), box);
            // A tied point tells its owner of a region, unless it hangs.
            for (const BoxTies::Tie& tie : matrix.ties().of_box(b)) {
                const auto point = found[b].extract(tie.position);
                if (point && !tie.hangs()) regions[tie.in_mail] = point.mapped().region.value_or(no_region);
            }
        });
    });
    matrix.ties().to_owners(regions, [&](std::size_t index, double region) {
        if (region == no_region) return;
        const auto b = std::ranges::upper_bound(leaves.boxes, index, {}, &Box::start) - leaves.boxes.begin() - 1;
        const Box& box = leaves.boxes[b];
        const auto position = static_cast<int>(index - box.start);
        FixedPoint& point =
            found[b]
                .try_emplace(position, FixedPoint{index, point_of(model, level_of(box), box, position), {}})
                .first->second;
        point.region = std::max(point.region.value_or(no_region), static_cast<int>(region));
    });

    std::vector<FixedPoint> points;
    for (auto& in_leaf : found) {
        for (auto& [position, point] : in_leaf) {
            if (point.region) point.segments.clear();  // A region wins over the boundary.
            points.push_back(std::move(point));
        }
    }
    return points;
}

}  // namespace lumr::multilevel
