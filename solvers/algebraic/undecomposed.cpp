#include <lumr/solvers/algebraic/undecomposed.hpp>

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include <lumr/core/algebra/reordered.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/tiles/local/local_solver.hpp>

namespace lumr {

std::unique_ptr<LinearSolver> factor_whole(const Discretisation& system, InteriorSolver kind, const Options& options) {
    const AssembledSystem whole = system.assembled();
    std::vector<int> order(whole.points.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int p) {
        return std::array{whole.points[p][2], whole.points[p][1], whole.points[p][0]};
    });
    auto factors = std::make_unique<Reordered>(picked<std::vector<std::size_t>>(whole.positions, order),
                                               local_solver(whole.matrix.submatrix(order, order), kind, options.fill));
    return std::make_unique<PreconditionedGmres>(system.space(), system, std::move(factors),
                                                 GmresOptions{.restart = options.restart});
}

std::unique_ptr<LinearSolver> factor_whole(const AlgebraicProblem& problem, InteriorSolver kind) {
    const SparseMatrix& whole = problem.matrix.rows.own();
    return std::make_unique<PreconditionedGmres>(
        problem.matrix.split.space, whole, local_solver(whole, kind, problem.options.fill, problem.matrix.split.block),
        GmresOptions{.restart = problem.options.restart});
}

std::unique_ptr<LinearSolver> set_up_custom(const AlgebraicProblem& problem) {
    const SparseMatrix& whole = problem.matrix.rows.own();
    return std::make_unique<PreconditionedGmres>(problem.matrix.split.space, whole,
                                                 required(problem.options.preconditioner(whole)),
                                                 GmresOptions{.restart = problem.options.restart, .flexible = true});
}

}  // namespace lumr
