#include <lumr/solvers/algebraic/algebraic.hpp>

#include <lumr/tiles/local/local_solver.hpp>

namespace lumr {

std::unique_ptr<LinearSolver> set_up_algebraic(const AlgebraicProblem& problem) {
    const Options& options = problem.options;
    if (options.preconditioner) {
        return std::make_unique<PreconditionedGmres>(problem.space, problem.matrix,
                                                     required(options.preconditioner(problem.matrix)),
                                                     GmresOptions{.restart = options.restart, .flexible = true});
    }
    switch (options.method) {
        case Method::schwarz:
        case Method::acm1:
        case Method::acm2:
            return set_up_schwarz(problem);
        case Method::asc:
            return set_up_asc(problem);
        case Method::hybrid:
            return set_up_hybrid(problem);
        case Method::balancing:
            return set_up_balancing(problem);
        default:
            return std::make_unique<PreconditionedGmres>(
                problem.space, problem.matrix,
                local_solver(problem.matrix, factorisation_of(options.method), options.fill),
                GmresOptions{.restart = options.restart});
    }
}

}  // namespace lumr
