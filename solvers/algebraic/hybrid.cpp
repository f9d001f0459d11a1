#include <lumr/solvers/algebraic/hybrid.hpp>

#include <lumr/coarse/algebraic/aggregation.hpp>
#include <lumr/core/algebra/linear_system.hpp>
#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/algebra/sparse_lu.hpp>
#include <lumr/core/error.hpp>
#include <lumr/solvers/algebraic/multicolour_sor.hpp>
#include <lumr/solvers/algebraic/overlapping_solves.hpp>
#include <lumr/solvers/krylov/cg.hpp>

namespace lumr {
namespace {

using View = std::span<const double>;

/// The paper's T: an unknown that is coupled to another subdomain is an aggregate by itself.
CoarseSpace aggregated_space(const AlgebraicProblem& problem) {
    const std::vector<int>& part_of = problem.subdomains.part_of;
    const Subdomains inner = aggregates_of(problem.matrix, problem.subdomains, problem.options.subdomains.aggregates);
    std::vector<int> labels = inner.part_of;
    for (int row = 0; row < problem.matrix.rows(); ++row)
        for (const int column : problem.matrix.columns_in(row))
            if (part_of[row] != part_of[column])
                for (const int end : {row, column}) labels[end] = inner.count + end;
    return constants_on(Subdomains::labelled(std::move(labels)));
}

std::unique_ptr<Operator> aggregated_solver(SparseMatrix matrix, const SubdomainOptions& options, int stages) {
    if (options.sweeps == 0) return std::make_unique<SparseLu>(matrix);
    using enum MulticolourSor::Sweep;
    return std::make_unique<MulticolourSor>(std::move(matrix), options.sweeps, options.relaxation,
                                            stages == 3 ? symmetric : forward);
}

/// As an operator it is the preconditioner.
class Hybrid final : public LinearSolver, public Operator {
public:
    Hybrid(const AlgebraicProblem& problem, int stages, bool under_cg)
        : matrix_(problem.matrix),
          space_(problem.space),
          blocks_(matrix_, problem.subdomains, {.solver = problem.options.interior, .fill = problem.options.fill}),
          aggregated_(aggregated_space(problem)),
          smoother_(aggregated_solver(aggregated_.galerkin(matrix_), problem.options.subdomains, stages)),
          stages_(stages),
          restart_(problem.options.restart),
          under_cg_(under_cg) {}

    /// Equation (6), which without its first stage is (8).
    void apply(View in, std::span<double> out) const override {
        if (stages_ == 3) {
            blocks_.apply(residual(in, correction(in)), out);
        } else {
            blocks_.apply(in, out);
        }
        update(out, 1, 1, correction(residual(in, out)));
    }

    /// From the corrected start (9).
    StopReason solve(View b, std::span<double> x, Monitor& monitor) override {
        const auto start = correction(b);
        const Array rest = residual(b, start);
        const StopReason reason = under_cg_ ? cg(space_, matrix_, *this, rest, x, monitor)
                                            : gmres(space_, matrix_, *this, rest, x, monitor, {.restart = restart_});
        update(x, 1, 1, start);
        return reason;
    }

    /// A symmetric matrix may yet prove indefinite.
    bool strengthen() override { return std::exchange(under_cg_, false); }

private:
    [[nodiscard]] Array residual(View b, View x) const { return residual_of(matrix_, b, x); }

    /// B2 r, equation (7).
    [[nodiscard]] std::vector<double> correction(View r) const { return aggregated_.correction(*smoother_, r); }

    const SparseMatrix& matrix_;
    const VectorSpace& space_;
    OverlappingSolves blocks_;
    CoarseSpace aggregated_;
    std::unique_ptr<Operator> smoother_;
    int stages_;
    int restart_;
    bool under_cg_;
};

}  // namespace

std::unique_ptr<LinearSolver> set_up_hybrid(const AlgebraicProblem& problem) {
    const int stages = problem.options.subdomains.stages;
    return std::make_unique<Hybrid>(problem, stages, stages == 3 && is_nearly_symmetric(problem.matrix));
}

std::unique_ptr<LinearSolver> set_up_published_hybrid(const AlgebraicProblem& problem) {
    if (!is_nearly_symmetric(problem.matrix))
        throw InputError("the published form of hybrid needs a symmetric matrix: use set_up_hybrid");
    return std::make_unique<Hybrid>(problem, 2, true);
}

}  // namespace lumr
