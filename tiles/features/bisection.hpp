// Where to cut a cell along one axis, by a coefficient's bounds: at its jumps, and finely where it is steep.
#pragma once

#include <lumr/tiles/features/bounds.hpp>
#include <lumr/tiles/features/sub_grid.hpp>

namespace lumr::features {

/// What a change in a coefficient is measured against.
struct Yardstick {
    /// Of a conductivity the smallest values matter, and of a density the largest.
    bool is_conductivity = false;
    double typical = 0;      ///< A density's mean magnitude. Far smaller values do not matter.
    bool has_peaks = false;  ///< Without, only jumps count.

    /// The axes along which some cell of these widths may be too steep for its centre to stand for it.
    [[nodiscard]] Axes steep_axes(const Bounds& bounds, const Position& widths) const;
    /// Those along which one may hold a peak, or a dip, that is narrower than itself.
    [[nodiscard]] Axes peaked_axes(const Bounds& bounds, const Position& widths, bool is_one_cell) const;
};

struct Bisection {
    bool is_complete = true;  ///< Otherwise some pieces may still hold a jump or a peak.
    bool leaves_jumps = false;
    int steps = 0;  ///< The halvings that it took.
};

/// Cuts until no piece is in doubt, or `most_doubtful` pieces are.
Bisection bisect(const Coefficient& coefficient, const Yardstick& yardstick, int axis, int most_doubtful,
                 SubGrid& grid);

}  // namespace lumr::features
