// Schwarz preconditioners with and without a coarse space. Equation numbers are those of Formaggia, Sala and Saleri,
// Domain Decomposition Techniques, in Numerical Solution of Partial Differential Equations on Parallel Computers
// (2006).
#include <lumr/coarse/algebraic/aggregation.hpp>
#include <lumr/coarse/algebraic/coarse_grid.hpp>
#include <lumr/coarse/algebraic/redundant_solver.hpp>
#include <lumr/core/algebra/linear_system.hpp>
#include <lumr/core/algebra/sparse_lu.hpp>
#include <lumr/solvers/algebraic/algebraic.hpp>
#include <lumr/solvers/algebraic/overlapping_solves.hpp>

namespace lumr {
namespace {

class WithCoarseSpace final : public Operator {
public:
    enum class Steps {
        one,  ///< (4.15): the subdomains and the coarse space correct the same residual.
        two   ///< (4.16): the coarse space corrects what the subdomains leave.
    };

    WithCoarseSpace(const SpreadRows& matrix, std::unique_ptr<Operator> local, CoarseSpace space, Steps steps)
        : matrix_(matrix),
          local_(std::move(local)),
          coarse_(std::move(space)),
          coarse_solver_(coarse_.galerkin(matrix)),
          steps_(steps) {}

    void apply(std::span<const double> in, std::span<double> out) const override {
        local_->apply(in, out);
        update(out, 1, 1,
               steps_ == Steps::one ? coarse_.correction(coarse_solver_, in)
                                    : coarse_.correction(coarse_solver_, residual_of(matrix_, in, out)));
    }

private:
    const SpreadRows& matrix_;
    std::unique_ptr<Operator> local_;
    CoarseSpace coarse_;
    RedundantSolver<SparseLu> coarse_solver_;
    Steps steps_;
};

std::unique_ptr<Operator> overlapping_solves(const AlgebraicProblem& problem) {
    const Options& options = problem.options;
    return std::make_unique<OverlappingSolves>(
        problem.matrix, OverlappingSolves::Choices{options.subdomains.overlap, options.subdomains.combination,
                                                   options.interior, options.fill});
}

std::unique_ptr<LinearSolver> under_gmres(const AlgebraicProblem& problem, std::unique_ptr<Operator> preconditioner) {
    return std::make_unique<PreconditionedGmres>(problem.matrix.split.space, problem.matrix.rows,
                                                 std::move(preconditioner),
                                                 GmresOptions{.restart = problem.options.restart});
}

std::unique_ptr<LinearSolver> with_coarse_space(const AlgebraicProblem& problem, CoarseSpace space,
                                                WithCoarseSpace::Steps steps) {
    return under_gmres(problem, std::make_unique<WithCoarseSpace>(problem.matrix.rows, overlapping_solves(problem),
                                                                  std::move(space), steps));
}

CoarseSpace agglomerated(const AlgebraicProblem& problem) {
    return constants_on(aggregates_of(problem.matrix, problem.options.subdomains.aggregates), problem.matrix.split);
}

}  // namespace

std::unique_ptr<LinearSolver> set_up_schwarz(const AlgebraicProblem& problem) {
    if (!problem.options.subdomains.coarse_grid) return under_gmres(problem, overlapping_solves(problem));
    return with_coarse_space(problem, coarse_grid_of(problem.matrix.split), WithCoarseSpace::Steps::one);
}

std::unique_ptr<LinearSolver> set_up_acm1(const AlgebraicProblem& problem) {
    return with_coarse_space(problem, agglomerated(problem), WithCoarseSpace::Steps::one);
}

std::unique_ptr<LinearSolver> set_up_acm2(const AlgebraicProblem& problem) {
    return with_coarse_space(problem, agglomerated(problem), WithCoarseSpace::Steps::two);
}

}  // namespace lumr
