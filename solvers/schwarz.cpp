// Schwarz preconditioners of one and two levels. Equation numbers are those of Formaggia, Sala and Saleri, Domain
// Decomposition Techniques, in Numerical Solution of Partial Differential Equations on Parallel Computers (2006).
#include <lumr/coarse/coarse_grid.hpp>
#include <lumr/solvers/algebraic.hpp>
#include <lumr/solvers/overlapping_solves.hpp>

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
          coarse_(matrix, std::move(space)),
          steps_(steps),
          residual_(matrix.rows()),
          correction_(matrix.rows()) {}

    void apply(std::span<const double> in, std::span<double> out) const override {
        local_->apply(in, out);
        if (steps_ == Steps::two) {
            matrix_.apply(out, residual_);
            update(residual_, -1, 1, in);
            in = residual_;
        }
        coarse_.apply(in, correction_);
        update(out, 1, 1, correction_);
    }

private:
    const SparseMatrix& matrix_;
    std::unique_ptr<Operator> local_;
    GalerkinCorrection coarse_;
    Steps steps_;
    mutable Array residual_;
    mutable Array correction_;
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
        agglomerates ? CoarseSpace(aggregates_of(matrix, subdomains, chosen.aggregates)) : coarse_grid_of(subdomains),
        options.method == Method::acm2 ? TwoLevels::Steps::two : TwoLevels::Steps::one);
}

}  // namespace

std::unique_ptr<LinearSolver> set_up_schwarz(const AlgebraicProblem& problem) {
    return std::make_unique<PreconditionedGmres>(problem.space, problem.matrix, preconditioner_of(problem),
                                                 GmresOptions{.restart = problem.options.restart});
}

}  // namespace lumr
