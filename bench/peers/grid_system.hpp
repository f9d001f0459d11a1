// The system that every solver is given: lumr's own matrix, as a five-point stencil on a square, or a seven-point one
// on a cube, of unknowns. The benchmark judges each answer by this copy, never by the solver's word.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <lumr/io/problem_file.hpp>
#include <lumr/tiles/grid_function.hpp>

namespace lumr::peers {

/// The stencil's entries, in the order of their columns. Those up to the centre are all that a symmetric matrix needs.
enum Arm { below, south, west, centre, east, north, above };
inline constexpr std::array all_arms{below, south, west, centre, east, north, above};
inline constexpr std::array<Index, 7> arm_offsets{
    {{0, 0, -1}, {0, -1, 0}, {-1, 0, 0}, {0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

/// The unknowns are numbered with x fastest. An arm that reaches the boundary has weight 0.
struct GridSystem {
    int side = 0;
    int dimension = 2;
    std::array<std::vector<double>, all_arms.size()> weights;  ///< By arm, then by unknown.
    std::vector<double> load;

    /// All zero.
    GridSystem(int unknowns_along_side, int axes);

    [[nodiscard]] std::span<const Arm> arms() const {
        return std::span(all_arms).subspan(centre - dimension, 2 * dimension + 1);
    }
    /// The unknowns with one index along the last axis.
    [[nodiscard]] int layer() const { return dimension == 2 ? side : side * side; }
    [[nodiscard]] int size() const { return layer() * side; }
    [[nodiscard]] int number_of(const Index& node) const {
        return static_cast<int>((node[2] * side + node[1]) * side + node[0]);
    }
    /// The weight of an arm in the middle of the grid.
    [[nodiscard]] double middle(Arm arm) const {
        return weights[arm][number_of({side / 2, side / 2, dimension == 2 ? 0 : side / 2})];
    }

    /// Calls `visit(column, value)` for each entry of a row, in the order of the columns.
    template <class Visit>
    void for_each_in(int row, const Visit& visit) const {
        for (const Arm arm : arms()) {
            const double value = weights[arm][row];
            if (value != 0) visit(row + number_of(arm_offsets[arm]), value);
        }
    }

    /// |f - A x| / |f| in the 2-norm.
    [[nodiscard]] double residual(std::span<const double> x) const;
    /// The relative residual that rounding x alone can leave: the unit roundoff times | |A| |x| | / |f|.
    [[nodiscard]] double rounding_floor(std::span<const double> x) const;
};

/// What the conservative scheme makes of a problem on a uniform grid with u given on the whole boundary.
[[nodiscard]] GridSystem assemble(const ProblemFile& file);

/// The values of a function on such a grid, as a vector of the system's unknowns.
[[nodiscard]] std::vector<double> interior_values(const GridFunction& u);

}  // namespace lumr::peers
