// Finding cells by bounds: a block is halved for as long as its bounds leave room for what is sought.
#pragma once

#include <vector>

#include <lumr/tiles/features/bounds.hpp>
#include <lumr/tiles/features/patch.hpp>

namespace lumr::features {

/// Of the cells in a box.
inline Position widest_cells(const Box& box) {
    Position widths{};
    for (int axis = 0; axis < box.dimension; ++axis) {
        const std::span<const double> lines = box.lines[axis];
        if (lines.empty()) widths[axis] = box.along[axis].width();
        for (std::size_t i = 1; i < lines.size(); ++i) widths[axis] = std::max(widths[axis], lines[i] - lines[i - 1]);
    }
    return widths;
}

/// `suspect(bounds, box, is_one_cell)` gives the axes along which the box may have what is sought. `found(cell)` is
/// told of each cell that does, and says whether to go on. Returns whether the search came to its end, within
/// `most_steps`.
template <class Suspect, class Found>
bool search(const Coefficient& coefficient, const Patch& patch, const Suspect& suspect, const Found& found,
            double most_steps = infinity) {
    std::vector<Extent> pending{patch.cells()};
    for (; !pending.empty() && most_steps > 0; --most_steps) {
        Extent cells = pending.back();
        pending.pop_back();
        const Box box = patch.box(cells);
        const Axes axes = suspect(bounds_of(coefficient, box), box, cells.low == cells.high);
        if (axes == 0) continue;
        if (cells.low == cells.high) {
            if (!found(cells.low)) return false;
            continue;
        }
        const auto merit = [&](int axis) {
            return std::pair(has_axis(axes, axis) && cells.cells(axis) > 0, cells.cells(axis));
        };
        const int axis = axis_of_largest(merit);
        Extent lower = cells;
        cells.low[axis] += cells.points(axis) / 2;
        lower.high[axis] = cells.low[axis] - 1;
        pending.insert(pending.end(), {cells, lower});
    }
    return pending.empty();
}

}  // namespace lumr::features
