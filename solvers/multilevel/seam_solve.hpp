// The paper's interface stage, between the boxes of one grid: a rough solve with the seams' own rows and columns.
#pragma once

#include <span>
#include <vector>

#include <lumr/coarse/multilevel/grid.hpp>

namespace lumr::multilevel {

/// Steps of Jacobi's method from zero, as no order among the boxes is needed for those. Every rank calls each member.
template <class Real>
class SeamSolve {
public:
    /// `grid` must outlive it.
    explicit SeamSolve(const Grid<Real>& grid);

    /// Turns each slot's share of the residual into the correction of its point.
    void apply(std::span<Real> on_seams) const;

private:
    /// The links along one arm, from slots that follow one another to others that do.
    struct Links {
        int from;
        int to;
        int count;
        const Real* weights;
    };

    void find_rows(std::size_t number, const Box& box);

    const Grid<Real>& grid_;
    bool takes_two_steps_;
    std::vector<Real> inverses_;             ///< Of the damped diagonal; zero where there is no unknown.
    std::vector<Real> diagonals_;            ///< Each box's own share.
    std::vector<std::vector<Links>> links_;  ///< For each box.
    mutable std::vector<Real> products_;
};

}  // namespace lumr::multilevel
