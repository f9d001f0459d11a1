#include <lumr/solvers/algebraic/amg.hpp>

#include <utility>

#include <lumr/core/algebra/reordered.hpp>
#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/error.hpp>
#include <lumr/interface/boxes/box_entries.hpp>
#include <lumr/solvers/krylov/cg.hpp>

namespace lumr {
namespace {

class AmgSolver final : public LinearSolver {
public:
    AmgSolver(const VectorSpace& space, const Operator& a, std::unique_ptr<Operator> cycle, bool under_cg, int restart)
        : space_(space), a_(a), cycle_(std::move(cycle)), under_cg_(under_cg), restart_(restart) {}

    StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) override {
        return under_cg_ ? cg(space_, a_, *cycle_, b, x, monitor)
                         : gmres(space_, a_, *cycle_, b, x, monitor, {.restart = restart_});
    }

    void precondition(std::span<const double> in, std::span<double> out) const override { cycle_->apply(in, out); }

    /// A symmetric matrix may yet prove indefinite.
    bool strengthen() override { return std::exchange(under_cg_, false); }

private:
    const VectorSpace& space_;
    const Operator& a_;
    std::unique_ptr<Operator> cycle_;
    bool under_cg_;
    int restart_;
};

}  // namespace

std::unique_ptr<LinearSolver> set_up_amg(const AlgebraicProblem& problem) {
    const SparseMatrix& whole = problem.matrix.rows.own();
    return std::make_unique<AmgSolver>(problem.matrix.split.space, whole, amg_cycle(whole), is_nearly_symmetric(whole),
                                       problem.options.restart);
}

std::unique_ptr<LinearSolver> set_up_amg_on_boxes(const multilevel::BoxScheme& scheme, const Model& /*model*/,
                                                  const Options& options) {
    auto [matrix, positions] = multilevel::entries_of(scheme.matrix());
    auto cycle = std::make_unique<Reordered>(std::move(positions), amg_cycle(std::move(matrix)));
    return std::make_unique<AmgSolver>(scheme.space(), scheme, std::move(cycle), scheme.is_positive(), options.restart);
}

void require_amg(const Options& /*options*/) {
    if (!has_amg())
        throw InputError("method amg needs hypre and MPI, and this lumr was built without them; use auto, or acm2");
}

void require_interior_solver(const Options& options) {
    if (options.interior == InteriorSolver::amg && !has_amg())
        throw InputError("interior amg needs hypre and MPI, and this lumr was built without them; use exact, or ilu");
}

}  // namespace lumr
