// The coarsest grid, whose matrix goes to another solver.
#pragma once

#include <memory>
#include <vector>

#include <lumr/coarse/multilevel/grid.hpp>
#include <lumr/coarse/multilevel/grid_elements.hpp>
#include <lumr/core/operator.hpp>

namespace lumr::multilevel {

/// The multifrontal solver where the grid is small, and one cycle of BoomerAMG where it is large.
template <class Real>
class LastGrid {
public:
    /// `grid` must outlive it. Every rank calls it, and `solve`. Throws `ZeroPivotError`.
    LastGrid(const Grid<Real>& grid, bool is_positive);

    void solve(const Real* shares, Real* x) const;

private:
    const Grid<Real>& grid_;
    std::vector<std::size_t> positions_;  ///< Of this rank's unknowns.
    std::unique_ptr<GridElements> elements_;
    std::unique_ptr<Operator> amg_;
};

}  // namespace lumr::multilevel
