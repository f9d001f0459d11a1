#include <lumr/solvers/algebraic/hybrid.hpp>

#include <lumr/coarse/algebraic/aggregation.hpp>
#include <lumr/coarse/algebraic/redundant_solver.hpp>
#include <lumr/core/algebra/linear_system.hpp>
#include <lumr/core/algebra/sparse_lu.hpp>
#include <lumr/core/error.hpp>
#include <lumr/solvers/algebraic/multicolour_sor.hpp>
#include <lumr/solvers/algebraic/overlapping_solves.hpp>
#include <lumr/solvers/krylov/cg.hpp>

namespace lumr {
namespace {

using View = std::span<const double>;

/// The paper's T: a node that is coupled to another subdomain is an aggregate by itself.
CoarseSpace aggregated_space(const AlgebraicProblem& problem) {
    const Split& split = problem.matrix.split;
    const std::vector<bool> is_alone = beside_a_cut(problem.matrix);
    const std::vector<int> inner = aggregates_of(problem.matrix, problem.options.subdomains.aggregates).part_of;
    // Subdomain after subdomain, and in each the merged aggregates first.
    std::vector<int> labels(inner.size());
    for (int part = 0, used = 0; part < split.parts.size(); ++part) {
        const int first = split.starts[split.parts.first() + part] - split.unknowns.first();
        const int last = split.starts[split.parts.first() + part + 1] - split.unknowns.first();
        const auto [lowest, highest] = std::ranges::minmax(std::span(inner).subspan(first, last - first));
        const int merged = highest - lowest + 1;
        for (int p = first; p < last; ++p)
            labels[p] = used + (is_alone[p] ? merged + (p - first) / split.block : inner[p] - lowest);
        used += merged + (last - first) / split.block;
    }
    return constants_on(Subdomains::labelled(std::move(labels)), split);
}

std::unique_ptr<Operator> aggregated_solver(SpreadRows matrix, const SubdomainOptions& options, int stages) {
    if (options.sweeps == 0) return std::make_unique<RedundantSolver<SparseLu>>(matrix);
    using enum MulticolourSor::Sweep;
    return std::make_unique<MulticolourSor>(std::move(matrix), options.sweeps, options.relaxation,
                                            stages == 3 ? symmetric : forward);
}

/// As an operator it is the preconditioner.
class Hybrid final : public LinearSolver, public Operator {
public:
    Hybrid(const AlgebraicProblem& problem, int stages, bool under_cg)
        : matrix_(problem.matrix.rows),
          space_(problem.matrix.split.space),
          blocks_(problem.matrix, {.solver = problem.options.interior, .fill = problem.options.fill}),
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

    void precondition(View in, std::span<double> out) const override { apply(in, out); }

    /// A symmetric matrix may yet prove indefinite.
    bool strengthen() override { return std::exchange(under_cg_, false); }

private:
    [[nodiscard]] Array residual(View b, View x) const { return residual_of(matrix_, b, x); }

    /// B2 r, equation (7).
    [[nodiscard]] Array correction(View r) const { return aggregated_.correction(*smoother_, r); }

    const SpreadRows& matrix_;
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
