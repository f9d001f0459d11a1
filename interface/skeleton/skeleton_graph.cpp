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
      has_level_changes_(std::ranges::any_of(blocks, [&](const Block& block) { return shift_of(block) != 0; })) {
    find_held(model);
    find_vertices(model.boundary);
    find_edges();
    for (int b = 0; b < std::ssize(blocks); ++b) {
        blocks[b].for_each_boundary_segment(tessellation_, [&](const Segment& segment, int s) {
            if (!model.boundary.is_fixed(segment)) return;
            for (const int end : {s, s + 1}) entities_[find(b, segment.side, end).entity].fixed = true;
        });
    }
    for (const HeldOnRim& point : held_) entities_[find(point.block, point.side, point.s).entity].fixed = true;
}

SkeletonGraph::Place SkeletonGraph::place_of(const Block& block, Node node) const {
    const Node at = block.offset + node;
    Place place{(std::int64_t{block.tile.column} * block.tile_cells.x + at.i) << (shift_of(block) + 1),
                (std::int64_t{block.tile.row} * block.tile_cells.y + at.j) << (shift_of(block) + 1)};
    const bool is_corner = (node.i == 0 || node.i == block.cells.x) && (node.j == 0 || node.j == block.cells.y);
    if (!has_gaps_ || !is_corner || at.i % block.tile_cells.x != 0 || at.j % block.tile_cells.y != 0) return place;
    const TileId own = block.in_tile({std::max(node.i - 1, 0), std::max(node.j - 1, 0)}).first;
    const TileId across{own.column + (node.i == 0 ? -1 : 1), own.row + (node.j == 0 ? -1 : 1)};
    if (tessellation_.has(across) && !tessellation_.has({across.column, own.row}) &&
        !tessellation_.has({own.column, across.row})) {
        place.x += node.i == 0 ? 1 : 0;
        place.y += node.j == 0 ? 1 : 0;
    }
    return place;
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
                 held_points(tessellation_, model.problem.regions, block, node_on(side, 0, block.cells),
                             node_on(side, length_of(side, block.cells), block.cells))) {
                const int s = steps_along(side, node);
                if (!hangs(block, side, s)) held_.push_back({b, side, s, region});
            }
        }
    }
}

void SkeletonGraph::find_vertices(const Boundary& boundary) {
    std::vector<Place> places;
    places.reserve(4 * blocks_.size());
    for (const Block& block : blocks_) {
        for (const Node corner : corners_of(block.cells)) {
            // A hanging corner is no unknown. The edge that runs into it ends one point earlier instead.
            const auto side = has_level_changes_ ? hanging_along(block, corner) : std::nullopt;
            places.push_back(place_of(block, side ? corner - outward(*side) : corner));
        }
        block.for_each_boundary_segment(tessellation_, [&](const Segment& segment, int s) {
            if (s == 0) return;
            const Segment before = block.segment(segment.side, s - 1);
            const bool continues = !tessellation_.has(neighbour(before.tile, before.side));
            if (continues && boundary.is_fixed(before) != boundary.is_fixed(segment)) {
                places.push_back(place_of(block, node_on(segment.side, s, block.cells)));
            }
        });
    }
    for (std::size_t h = 0; h < held_.size(); ++h) {
        const HeldOnRim& point = held_[h];
        const Block& block = blocks_[point.block];
        const int step = coarsening_at(block, point.side, point.s);
        const auto is_at = [&](std::size_t other, int s) {
            return other < held_.size() && held_[other].block == point.block && held_[other].side == point.side &&
                   held_[other].s == s;
        };
        if (!is_at(h - 1, point.s - step) || !is_at(h + 1, point.s + step))
            places.push_back(place_of(block, node_on(point.side, point.s, block.cells)));
    }
    sort_unique(places);
    entities_.resize(places.size());
    parallel_for(
        2,
        [&](std::size_t vertical) {
            auto& stops = stops_[vertical];
            stops.reserve(places.size());
            for (int v = 0; v < std::ssize(places); ++v) {
                const auto [line, position] = places[v].on_line(vertical != 0);
                stops.push_back({line, position, v});
            }
            std::ranges::sort(stops, {}, [](const Stop& stop) { return std::pair(stop.line, stop.position); });
        },
        places.size() < 1000 ? 2 : 1);
}

std::size_t SkeletonGraph::stop_before(bool vertical, Place place) const {
    const auto& stops = stops_[vertical ? 1 : 0];
    const auto [line, position] = place.on_line(vertical);
    // A bisection without branches, which the processor could not foresee.
    std::size_t first = 0;
    for (std::size_t count = stops.size(); count > 1; count -= count / 2) {
        const Stop& stop = stops[first + count / 2];
        first += count / 2 * static_cast<std::size_t>(stop.line < line + static_cast<int>(stop.position <= position));
    }
    return first;
}

void SkeletonGraph::find_edges() {
    // The stretch between two stops has the spacing of the coarsest block that runs along all of it.
    const auto mark_stretches = [&](std::size_t vertical) {
        auto& stops = stops_[vertical];
        for (const Block& block : blocks_) {
            for (const Side side : ends_of(vertical != 0 ? Side::bottom : Side::left)) {
                const Place low = place_of(block, node_on(side, 0, block.cells));
                const Place high = place_of(block, node_on(side, length_of(side, block.cells), block.cells));
                const auto [line, from] = low.on_line(vertical != 0);
                const std::int64_t to = high.on_line(vertical != 0).second;
                const std::size_t first =
                    first_stops_[static_cast<int>(side)].emplace_back(stop_before(vertical != 0, low));
                for (std::size_t s = first; s + 1 < stops.size(); ++s) {
                    if (stops[s + 1].line != line || stops[s + 1].position > to) break;
                    if (stops[s].line == line && stops[s].position >= from)
                        stops[s].shift = std::max(stops[s].shift, shift_of(block));
                }
            }
        }
    };
    parallel_for(2, mark_stretches, blocks_.size() < 1000 ? 2 : 1);
    entities_.reserve(3 * entities_.size());
    for (auto& stops : stops_) {
        for (std::size_t s = 0; s + 1 < stops.size(); ++s) {
            if (stops[s].shift < 0) continue;
            const auto count =
                static_cast<int>((stops[s + 1].position / 2 - stops[s].position / 2) >> stops[s].shift) - 1;
            if (count == 0) continue;
            stops[s].edge = static_cast<int>(entities_.size());
            entities_.push_back({count, {stops[s].vertex, stops[s + 1].vertex}});
        }
    }
}

SkeletonPoint SkeletonGraph::find(int block, Side side, int s) const {
    const Place place = place_of(blocks_[block], node_on(side, s, blocks_[block].cells));
    const auto [line, position] = place.on_line(is_vertical(side));
    const auto& stops = stops_[is_vertical(side) ? 1 : 0];
    std::size_t last = s < 0 ? stop_before(is_vertical(side), place) : first_stops_[static_cast<int>(side)][block];
    while (last + 1 < stops.size() && stops[last + 1].line == line && stops[last + 1].position <= position) ++last;

    const Stop& stop = stops[last];
    const std::int64_t distance = position / 2 - stop.position / 2;
    if (distance == 0) return {stop.vertex, 0};
    return {stop.edge, static_cast<int>(distance >> stop.shift) - 1};
}

}  // namespace lumr
