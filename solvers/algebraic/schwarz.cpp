// Schwarz preconditioners of one and two levels. Equation numbers are those of Formaggia, Sala and Saleri, Domain
// Decomposition Techniques, in Numerical Solution of Partial Differential Equations on Parallel Computers (2006).
#include <lumr/coarse/algebraic/aggregation.hpp>
#include <lumr/coarse/algebraic/coarse_grid.hpp>
#include <lumr/core/algebra/linear_system.hpp>
#include <lumr/core/algebra/sparse_lu.hpp>
#include <lumr/solvers/algebraic/algebraic.hpp>
#include <lumr/solvers/algebraic/overlapping_solves.hpp>

namespace lumr {
namespace {

class TwoLevels final : public Operator {
public:
    enum class Steps {
        one,  ///< (4.15): both levels correct the same residual.
        two   ///< (4.16): the coarse level corrects what the subdomains leave.
    };

    TwoLevels(const SparseMatrix& matrix, std::unique_ptr<Operator> local, CoarseSpace space, Steps steps)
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
    const SparseMatrix& matrix_;
    std::unique_ptr<Operator> local_;
    CoarseSpace coarse_;
    SparseLu coarse_solver_;
    Steps steps_;
};

std::unique_ptr<Operator> preconditioner_of(const AlgebraicProblem& problem) {
    const auto& [matrix, space, subdomains, options] = problem;
    const SubdomainOptions& chosen = options.subdomains;
    auto local = std::make_unique<OverlappingSolves>(
        matrix, subdomains,
        OverlappingSolves::Choices{chosen.overlap, chosen.combination, options.interior, options.fill});
    const bool agglomerates = options.method == Method::acm1 || options.method == Method::acm2;
    if (!agglomerates && !chosen.coarse_grid) return local;
    return std::make_unique<TwoLevels>(
        matrix, std::move(local),
        agglomerates ? constants_on(aggregates_of(matrix, subdomains, chosen.aggregates)) : coarse_grid_of(subdomains),
        options.method == Method::acm2 ? TwoLevels::Steps::two : TwoLevels::Steps::one);
}

}  // namespace

std::unique_ptr<LinearSolver> set_up_schwarz(const AlgebraicProblem& problem) {
    return std::make_unique<PreconditionedGmres>(problem.space, problem.matrix, preconditioner_of(problem),
                                                 GmresOptions{.restart = problem.options.restart});
}

}  // namespace lumr
