#include <lumr/solvers/algebraic/approximate_schur.hpp>

#include <lumr/core/support/lists.hpp>
#include <lumr/solvers/krylov/gmresr.hpp>

namespace lumr {
namespace {

class Identity final : public Operator {
public:
    void apply(std::span<const double> in, std::span<double> out) const override { assign(out, 1, in); }
};

/// S^-1 is the border's block of A^-1, so the same block of a preconditioner for A serves for S.
class BorderBlock final : public Operator {
public:
    BorderBlock(const AlgebraicProblem& problem, std::vector<int> border)
        : whole_(problem.matrix, {.solver = problem.options.interior, .fill = problem.options.fill, .reorder = true}),
          border_(std::move(border)),
          load_(problem.matrix.split.space.size(), 0.0),
          response_(problem.matrix.split.space.size()) {}

    void apply(std::span<const double> in, std::span<double> out) const override {
        put_back(in, border_, load_);
        whole_.apply(load_, response_);
        for (std::size_t k = 0; k < border_.size(); ++k) out[k] = response_[border_[k]];
    }

private:
    OverlappingSolves whole_;
    std::vector<int> border_;
    mutable Array load_;
    mutable Array response_;
};

class AscSolver final : public LinearSolver {
public:
    explicit AscSolver(const AlgebraicProblem& problem) : problem_(problem), preconditioner_(problem) {}

    StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) override {
        const VectorSpace& space = problem_.matrix.split.space;
        const SpreadRows& matrix = problem_.matrix.rows;
        const Options& options = problem_.options;
        if (options.subdomains.outer == Outer::gmresr) {
            return gmresr(space, matrix, preconditioner_, b, x, monitor, options.restart);
        }
        return gmres(space, matrix, preconditioner_, b, x, monitor, {.restart = options.restart, .flexible = true});
    }

    void precondition(std::span<const double> in, std::span<double> out) const override {
        preconditioner_.apply(in, out);
    }

private:
    AlgebraicProblem problem_;
    ApproximateSchur preconditioner_;
};

}  // namespace

ApproximateSchur::ApproximateSchur(const AlgebraicProblem& problem, Inner inner)
    : steps_(problem.options.subdomains.inner_iterations),
      complement_(problem.matrix, problem.options.subdomains.orientation, problem.options.interior,
                  problem.options.fill) {
    if (inner == Inner::plain) {
        inner_preconditioner_ = std::make_unique<Identity>();
    } else {
        inner_preconditioner_ = std::make_unique<BorderBlock>(problem, complement_.border());
    }
}

void ApproximateSchur::apply(std::span<const double> in, std::span<double> out) const {
    const Array load = complement_.condensed(in);
    Array on_border(load.size());
    // Steps beyond rounding would work on noise. Whatever the inner iteration reaches, the outer one judges.
    Monitor monitor(1e-13 * complement_.space().norm(load), steps_);
    gmres(complement_.space(), complement_, *inner_preconditioner_, load, on_border, monitor, {.flexible = true});
    complement_.extend(in, on_border, out);
}

std::unique_ptr<LinearSolver> set_up_asc(const AlgebraicProblem& problem) {
    return std::make_unique<AscSolver>(problem);
}

}  // namespace lumr
