// Nested dissection of a five-point matrix, as tables that the lock-step kernels run through.
#pragma once

namespace lumr {

/// Dense matrices of the condensation are stored in panels of 4 x 4 entries, which fit the registers: panel by panel
/// along each row of panels, and row by row within one. A symmetric matrix keeps the panels up to the diagonal only.
struct PanelLayout {
    static constexpr int width = 4;
    int size = 0;  ///< A multiple of the width.
    bool symmetric = false;

    static constexpr int padded(int count) { return (count + width - 1) / width * width; }
    [[nodiscard, gnu::always_inline]] constexpr int panels() const { return size / width; }
    /// Where the panel in row `i` and column `j` of panels starts.
    [[nodiscard, gnu::always_inline]] constexpr int start(int i, int j) const {
        return ((symmetric ? i * (i + 1) / 2 : i * panels()) + j) * width * width;
    }
    [[nodiscard]] constexpr int entries() const { return start(panels(), 0); }
    [[nodiscard]] constexpr int at(int row, int column) const {
        if (symmetric && column / width > row / width) return at(column, row);
        return start(row / width, column / width) + row % width * width + column % width;
    }
};

/// The five coefficients of a stencil's row.
enum class Arm { center, west, east, south, north };
inline constexpr int arm_count = 5;

/// The entry of the workspace that is always zero, and so the source of whatever has no other.
inline constexpr int zero_entry = 0;

/// Adds entry `from` of the workspace, or of the stencil, to entry `to`.
struct Addition {
    int to;
    int from;
    Arm arm = Arm::center;  ///< Of a stencil.
};

/// One separator s, whose points are the pivots, and the border b around its rectangle. The halves on either side have
/// been eliminated already, and each has left an update on its own border.
///
///       b b b b b b b
///     b . . . s . . . b
///     b . . . s . . . b
///       b b b b b b b
///
/// Eliminating s leaves the update A_bb - X A_sb on b, where X = A_bs A_ss^-1. From `factors` on, the workspace holds
/// X, A_ss^-1 and the transpose of A_sb, row by row; an unsymmetric front has A_bs after them for the moment.
struct Front {
    int pivots;
    int border;  ///< Padded with points that nothing couples to.
    int factors;
    int update;  ///< Where in the workspace the update goes.
    int child_additions;
    int stencil_additions;
};

/// The tables are read in order, front after front.
struct FrontPlan {
    bool symmetric;
    int front_count;
    const Front* fronts;  ///< Children before their parent.
    const int* points;    ///< Of each front, the pivots and the border, as indices into the closed grid.
    int point_count;
    const int* sources;         ///< For each entry of A_ss, A_sb, A_bs and A_bb, where in the workspace it comes from.
    const Addition* additions;  ///< Of each front, what the sources leave out; at the end, those to the last update.
    int final_additions;
};

}  // namespace lumr
