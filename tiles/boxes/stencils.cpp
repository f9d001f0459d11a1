#include <lumr/tiles/boxes/stencils.hpp>

#include <algorithm>
#include <cstdlib>

namespace lumr::multilevel {

Arms::Arms(int dimension, Reach reach) : dimension_(dimension), reach_(reach) {
    Extent cube;
    for (int axis = 0; axis < dimension; ++axis) {
        cube.low[axis] = -1;
        cube.high[axis] = 1;
    }
    bool is_past_centre = false;
    for_each_point(cube, [&](const Index& offset) {
        const std::int64_t axes = std::abs(offset[0]) + std::abs(offset[1]) + std::abs(offset[2]);
        if (is_past_centre && (axes == 1 || reach == Reach::all))
            offsets_.insert(offsets_.end(), {offset, Index{-offset[0], -offset[1], -offset[2]}});
        is_past_centre = is_past_centre || axes == 0;
    });
}

std::optional<int> Arms::find(const Index& offset) const {
    const auto found = std::ranges::find(offsets_, offset);
    return found != offsets_.end() ? std::optional(static_cast<int>(found - offsets_.begin())) : std::nullopt;
}

}  // namespace lumr::multilevel
