#include <lumr/interface/conservative/fixed_points.hpp>

#include <algorithm>

namespace lumr {

double value_of(const Model& model, const FixedPoint& point) {
    if (point.region) return model.problem.regions[*point.region].value.value()(point.at.x, point.at.y);
    return model.boundary.fixed_value(model.boundary.fixing(point.segments).value(), point.at);
}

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
               block.point(model.tessellation, node_on(side, s, block.cells)),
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
                FixedPoint point{
                    static_cast<std::size_t>(address.index),
                    point_on(segment.side, segment.index + end, model.tessellation.grid(segment.tile)),
                    boundary.touching(segment.tile, node_on(segment.side, segment.index + end, block.tile_cells))};
                std::erase_if(point.segments, [&](const Segment& other) { return !boundary.is_fixed(other); });
                visit(point);
            }
        });
    }
}

}  // namespace lumr
