#include <lumr/interface/conservative/fixed_points.hpp>

#include <algorithm>

namespace lumr {

void for_each_fixed_point(const Model& model, const Skeleton& skeleton,
                          const std::function<void(const FixedPoint&)>& visit) {
    const Boundary& boundary = model.boundary;
    std::vector<bool> seen(skeleton.space().size());
    std::vector<HeldOnRim> held = skeleton.graph().held();
    std::ranges::stable_sort(held, std::greater(), &HeldOnRim::region);  // Later regions win.
    for (const auto& [b, side, s, region] : held) {
        const Address address = skeleton.address(skeleton.graph().find(b, side, s));
        if (address.rank != model.communicator.rank() || seen[address.index]) continue;
        seen[address.index] = true;
        const Block& block = skeleton.blocks()[b];
        visit({static_cast<std::size_t>(address.index),
               position_of(block.point(model.tessellation, node_on(side, s, block.cells))),
               {},
               region});
    }
    // The block that owns a re-entrant corner may have no segment there, so the blocks of all ranks are asked.
    for (int b = 0; b < std::ssize(skeleton.blocks()); ++b) {
        const Block& block = skeleton.blocks()[b];
        block.for_each_boundary_segment(model.tessellation, [&](const Segment& segment, int s) {
            if (!boundary.is_fixed(segment)) return;
            for (int end = 0; end < 2; ++end) {
                const Address address = skeleton.address(skeleton.graph().find(b, segment.side, s + end));
                if (address.rank != model.communicator.rank() || seen[address.index]) continue;
                seen[address.index] = true;
                const Index tile = place_of(segment.tile);
                const Index node = index_of(node_on(segment.side, segment.index + end, block.tile_cells));
                visit({static_cast<std::size_t>(address.index), model.tessellation.grid_at(tile).point(node),
                       FixedEntries(model, tile, node)});
            }
        });
    }
}

}  // namespace lumr
