// The system that every solver is given: lumr's own matrix, as a five-point stencil on a square of unknowns.
// The benchmark judges each answer by this copy, never by the solver's word.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <lumr/io/problem_file.hpp>
#include <lumr/tiles/grid_function.hpp>

namespace lumr::peers {

/// The stencil's entries, in the order of their columns. The first three are all that a symmetric matrix needs.
enum Arm { south, west, centre, east, north };
inline constexpr std::array all_arms{south, west, centre, east, north};
inline constexpr std::array<std::array<int, 2>, 5> arm_offsets{{{0, -1}, {-1, 0}, {0, 0}, {1, 0}, {0, 1}}};

/// Unknown (i, j) is number `j * side + i`. An arm that reaches the boundary has weight 0.
struct GridSystem {
    int side = 0;
    std::array<std::vector<double>, 5> weights;  ///< By arm, then by unknown.
    std::vector<double> load;

    /// All zero.
    explicit GridSystem(int unknowns_along_side);

    [[nodiscard]] int size() const { return side * side; }
    /// The weight of an arm in the middle of the grid.
    [[nodiscard]] double middle(Arm arm) const { return weights[arm][side / 2 * side + side / 2]; }

    /// Calls `visit(column, value)` for each entry of a row, in the order of the columns.
    template <class Visit>
    void for_each_in(int row, const Visit& visit) const {
        for (const Arm arm : all_arms) {
            const double value = weights[arm][row];
            if (value != 0) visit(row + arm_offsets[arm][0] + arm_offsets[arm][1] * side, value);
        }
    }

    /// |f - A x| / |f| in the 2-norm.
    [[nodiscard]] double residual(std::span<const double> x) const;
    /// The relative residual that rounding x alone can leave: the unit roundoff times | |A| |x| | / |f|.
    [[nodiscard]] double rounding_floor(std::span<const double> x) const;
};

/// What the conservative scheme makes of a problem on a uniform square grid with u given on the whole boundary.
[[nodiscard]] GridSystem assemble(const ProblemFile& file);

/// The values of a function on such a grid, as a vector of the system's unknowns.
[[nodiscard]] std::vector<double> interior_values(const GridFunction& u);

}  // namespace lumr::peers
