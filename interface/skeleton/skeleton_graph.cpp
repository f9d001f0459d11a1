#include <lumr/interface/skeleton/skeleton_graph.hpp>

#include <algorithm>

#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/tiles/model/held_points.hpp>

namespace lumr {

SkeletonGraph::SkeletonGraph(const Model& model, const std::vector<Block>& blocks)
    : tessellation_(model.tessellation),
      blocks_(blocks),
      has_gaps_(std::ranges::count(tessellation_.levels(), Tessellation::absent) > 0),
      has_level_changes_(std::ranges::any_of(blocks, [&](const Block& block) { return spacing_of(block) != 0; })) {
    find_held(model);

    std::vector<FinePoint> vertices;
    add_corners(vertices);
    add_changes_of_condition(model.boundary, vertices);
    add_ends_of_held_stretches(vertices);
    sort_unique(vertices);
    entities_.resize(vertices.size());

    const bool is_worth_two_threads = vertices.size() >= 1000;
    parallel_for(
        lines_.size(), [&](std::size_t vertical) { trace_lines(vertices, vertical != 0); },
        is_worth_two_threads ? 1 : 2);
    find_edges();
    mark_fixed(model.boundary);
}

bool SkeletonGraph::is_lone_contact(const Block& block, Node node) const {
    const Node at = block.offset + node;
    const bool is_corner = (node.i == 0 || node.i == block.cells.x) && (node.j == 0 || node.j == block.cells.y);
    if (!has_gaps_ || !is_corner || at.i % block.tile_cells.x != 0 || at.j % block.tile_cells.y != 0) return false;
    const TileId own = block.in_tile({std::max(node.i - 1, 0), std::max(node.j - 1, 0)}).first;
    const TileId across{own.column + (node.i == 0 ? -1 : 1), own.row + (node.j == 0 ? -1 : 1)};
    return tessellation_.has(across) && !tessellation_.has({across.column, own.row}) &&
           !tessellation_.has({own.column, across.row});
}

FinePoint SkeletonGraph::fine_point(const Block& block, Node node) const {
    const Node at = block.offset + node;
    const std::int64_t i = std::int64_t{block.tile.column} * block.tile_cells.x + at.i;
    const std::int64_t j = std::int64_t{block.tile.row} * block.tile_cells.y + at.j;
    const bool stands_apart = is_lone_contact(block, node);
    return {FineCoordinate(i << spacing_of(block), stands_apart && node.i == 0),
            FineCoordinate(j << spacing_of(block), stands_apart && node.j == 0)};
}

int SkeletonGraph::coarsening_at(const Block& block, Side side, int s) const {
    if (!has_level_changes_ || !block.reaches_tile_line(side)) return 1;
    return coarsening(tessellation_, block.segment(side, std::min(s, length_of(side, block.cells) - 1)).tile, side);
}

std::optional<Side> SkeletonGraph::hanging_along(const Block& block, Node corner) const {
    for (const Side side : {corner.i == 0 ? Side::left : Side::right, corner.j == 0 ? Side::bottom : Side::top}) {
        const int s = steps_along(side, corner);
        if ((s + steps_along(side, block.offset)) % coarsening_at(block, side, s) != 0) return side;
    }
    return std::nullopt;
}

bool SkeletonGraph::hangs(const Block& block, Side side, int s) const {
    if (s == 0 || s == length_of(side, block.cells))
        return hanging_along(block, node_on(side, s, block.cells)).has_value();
    return (s + steps_along(side, block.offset)) % coarsening_at(block, side, s) != 0;
}

void SkeletonGraph::find_held(const Model& model) {
    for (int b = 0; b < std::ssize(blocks_) && !model.problem.regions.empty(); ++b) {
        const Block& block = blocks_[b];
        for (const Side side : all_sides) {
            for (const auto& [node, region] :
                 held_points(model.problem.regions, block.on(tessellation_),
                             {index_of(node_on(side, 0, block.cells)),
                              index_of(node_on(side, length_of(side, block.cells), block.cells))})) {
                const int s = steps_along(side, node_of(node));
                if (!hangs(block, side, s)) held_.push_back({b, side, s, region});
            }
        }
    }
}

void SkeletonGraph::add_corners(std::vector<FinePoint>& vertices) const {
    vertices.reserve(4 * blocks_.size());
    for (const Block& block : blocks_) {
        for (const Node corner : corners_of(block.cells)) {
            // A hanging corner is no unknown. The edge that runs into it ends one point earlier instead.
            const auto side = has_level_changes_ ? hanging_along(block, corner) : std::nullopt;
            vertices.push_back(fine_point(block, side ? corner - outward(*side) : corner));
        }
    }
}

void SkeletonGraph::add_changes_of_condition(const Boundary& boundary, std::vector<FinePoint>& vertices) const {
    for (const Block& block : blocks_) {
        block.for_each_boundary_segment(tessellation_, [&](const Segment& segment, int s) {
            if (s == 0) return;
            const Segment before = block.segment(segment.side, s - 1);
            const bool continues = !tessellation_.has(neighbour(before.tile, before.side));
            if (continues && boundary.is_fixed(before) != boundary.is_fixed(segment))
                vertices.push_back(fine_point(block, node_on(segment.side, s, block.cells)));
        });
    }
}

void SkeletonGraph::add_ends_of_held_stretches(std::vector<FinePoint>& vertices) const {
    const auto follows = [&](const HeldOnRim& first, const HeldOnRim& next, int step) {
        return next.block == first.block && next.side == first.side && next.s == first.s + step;
    };
    for (std::size_t h = 0; h < held_.size(); ++h) {
        const HeldOnRim& point = held_[h];
        const Block& block = blocks_[point.block];
        const int step = coarsening_at(block, point.side, point.s);
        const bool is_within = h > 0 && follows(held_[h - 1], point, step) &&  //
                               h + 1 < held_.size() && follows(point, held_[h + 1], step);
        if (!is_within) vertices.push_back(fine_point(block, node_on(point.side, point.s, block.cells)));
    }
}

void SkeletonGraph::trace_lines(const std::vector<FinePoint>& vertices, bool vertical) {
    GridLines& lines = lines_[vertical ? 1 : 0] = GridLines(vertices, vertical);
    for (const Block& block : blocks_) {
        for (const Side side : ends_of(vertical ? Side::bottom : Side::left)) {
            const OnLine low = on_side(block, side, 0);
            const std::size_t first = first_stops_[static_cast<int>(side)].emplace_back(lines.stop_before(low));
            lines.add_side(first, low, on_side(block, side, length_of(side, block.cells)), spacing_of(block));
        }
    }
}

void SkeletonGraph::find_edges() {
    entities_.reserve(3 * entities_.size());
    for (GridLines& lines : lines_) {
        std::vector<Stop>& stops = lines.stops();
        for (std::size_t s = 0; s + 1 < stops.size(); ++s) {
            if (stops[s].spacing == Stop::none) continue;
            const auto steps = (stops[s + 1].at.along.cells() - stops[s].at.along.cells()) >> stops[s].spacing;
            if (steps == 1) continue;
            stops[s].edge = static_cast<int>(entities_.size());
            entities_.push_back({static_cast<int>(steps) - 1, {stops[s].vertex, stops[s + 1].vertex}});
        }
    }
}

void SkeletonGraph::mark_fixed(const Boundary& boundary) {
    for (int b = 0; b < std::ssize(blocks_); ++b) {
        blocks_[b].for_each_boundary_segment(tessellation_, [&](const Segment& segment, int s) {
            if (!boundary.is_fixed(segment)) return;
            for (const int end : {s, s + 1}) entities_[find(b, segment.side, end).entity].fixed = true;
        });
    }
    for (const HeldOnRim& point : held_) entities_[find(point.block, point.side, point.s).entity].fixed = true;
}

SkeletonPoint SkeletonGraph::find(int block, Side side, int s) const {
    const GridLines& lines = lines_[is_vertical(side) ? 1 : 0];
    const OnLine point = on_side(blocks_[block], side, s);
    const Stop& stop = lines.stops()[s < 0 ? lines.stop_before(point)
                                           : lines.stop_before(point, first_stops_[static_cast<int>(side)][block])];
    const std::int64_t distance = point.along.cells() - stop.at.along.cells();
    if (distance == 0) return {stop.vertex, 0};
    return {stop.edge, static_cast<int>(distance >> stop.spacing) - 1};
}

}  // namespace lumr
