// Newton's method with a line search. On linear equations it is one solve, and iterative refinement if that falls
// short.
#pragma once

#include <lumr/solvers/stepping/implicit_system.hpp>

namespace lumr::stepping {

struct NewtonGoal {
    /// On the residual, relative to the right-hand side as `Inspection` weighs it; and on the error, relative to the
    /// range of u.
    double tolerance = 1e-8;
    double known_range = 0;  ///< Of u at other times, since the present one may be uniform.
    int max_iterations = 100;
    int max_halvings = 12;          ///< Of a correction, in the line search.
    double least_reduction = 1e-2;  ///< Of the residual by each solve, even if the guess meets the tolerance.
    /// Whether the residual's sum must vanish to rounding. It is what a time step would create from nothing.
    bool conserves = false;
    std::function<void(int iteration, double residual)> progress = {};
};

struct NewtonResult {
    StopReason reason = StopReason::no_solution;
    Imbalance imbalance = {};
    int iterations = 0;
    std::vector<double> history = {};  ///< The relative residual at the start and after each iteration.
    std::string obstacle = {};         ///< Why a coefficient had no value, if one had none at some u that was tried.
};

/// |r| / |f|; where there is no load, any residual is too large.
inline double relative_residual(const Imbalance& imbalance) {
    return imbalance.load > 0 ? imbalance.norm / imbalance.load : imbalance.norm > 0 ? 1 : imbalance.norm;
}

/// Keeps its work space from one solve to the next. Every rank calls it.
class Newton {
public:
    explicit Newton(ImplicitSystem& system);

    /// Improves the guess u. If it converges, the system was last evaluated at u, or at a constant from it.
    NewtonResult solve(Array& u, const Stage& stage, const NewtonGoal& goal);
    /// Roughly the largest entry of the correction at u, where the system was last evaluated with another `before`.
    std::optional<double> distance_to_solution(std::span<const double> u, const Stage& stage);

private:
    class Run;

    ImplicitSystem& system_;
    Array correction_;
    Array trial_;  ///< For nonlinear equations only.
};

}  // namespace lumr::stepping
