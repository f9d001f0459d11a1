#include <lumr/tiles/conservative/sharp_corners.hpp>

#include <algorithm>

namespace lumr {

std::int64_t count_sharp_corners(const Extent& cells, std::span<const double> k, std::span<const CutCell> cuts) {
    constexpr double sharp = 10;
    const auto [weakest, strongest] = std::ranges::minmax(k);
    if (strongest < sharp * weakest) return 0;
    std::vector<char> is_left_out(k.size());
    for (const CutCell& cut : cuts) is_left_out[cells.index_of(cut.cell)] = cut.is_oblique ? 1 : 0;
    const auto differ = [&](std::ptrdiff_t a, std::ptrdiff_t b) {
        return (k[a] >= sharp * k[b] || k[b] >= sharp * k[a]) && is_left_out[a] == 0 && is_left_out[b] == 0;
    };
    std::int64_t count = 0;
    const Index stride = cells.strides();
    for_each_point(cells.all_cells(), [&](const Index& cell) {
        const std::ptrdiff_t here = cells.index_of(cell);
        int jumps = 0;
        for (int axis = 0; axis < max_axes; ++axis)
            jumps += cell[axis] < cells.high[axis] && differ(here, here + stride[axis]) ? 1 : 0;
        count += jumps > 1 ? 1 : 0;
    });
    return count;
}

}  // namespace lumr
