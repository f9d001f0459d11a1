#include <lumr/solvers/multilevel/cycle_krylov.hpp>

#include <cmath>
#include <utility>

#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/solvers/krylov/cg.hpp>

namespace lumr::multilevel {
namespace {

/// The sum over all boxes of `term(number, box)`, the same on any threads and ranks.
template <class Term>
double sum_over_boxes(const BoxMatrix& matrix, const Term& term) {
    std::vector<double> terms(matrix.leaves().boxes.size());
    matrix.leaves().for_each([&](std::size_t number, const Box& box) { terms[number] = term(number, box); });
    ExactSum sum;
    for (const double each : terms) sum.add(each);
    return sum.total(matrix.space().communicator());
}

/// A cycle with the vectors that it reads and writes.
template <class Real>
struct Preconditioner final : Operator {
    Preconditioner(const BoxMatrix& of, const CycleOptions& options)
        : matrix(of),
          scale(options.scale),
          cycle(of, options),
          r(of.leaves(), 1, Planes<Real>::Start::unset),
          z(of.leaves(), 1) {}

    /// For vectors of about length one.
    void apply(std::span<const double> in, std::span<double> out) const override {
        matrix.leaves().for_each(
            [&](std::size_t /*number*/, const Box& box) { std::copy_n(&in[box.start], box.size(), r.on(box)); });
        cycle.apply(r.data(), z.data());
        matrix.leaves().for_each([&, factor = 1 / scale](std::size_t /*number*/, const Box& box) {
            box.clear_margins(&out[box.start]);
            std::transform(z.on(box), z.on(box) + box.size(), &out[box.start],
                           [&](Real value) { return factor * value; });
        });
    }

    const BoxMatrix& matrix;
    double scale;
    Cycle<Real> cycle;
    mutable Planes<Real> r;
    mutable Planes<Real> z;
};

/// The direction has the cycle's precision: any direction will do, as long as its product is exact. It has its values
/// at the tied points too, so each box can multiply it as it is made. The step in x waits for that same pass.
template <class Real>
class FusedSteps final : public CgSteps {
public:
    FusedSteps(const Preconditioner<Real>& preconditioner, std::span<const double> b, double load, std::span<double> x)
        : matrix_(preconditioner.matrix), m_(preconditioner), load_(load), x_(x) {
        matrix_.leaves().for_each([&, factor = 1 / load](std::size_t /*number*/, const Box& box) {
            box.clear(&x[box.start]);
            for (std::size_t p = box.start; p < box.start + box.size(); ++p) r_[p] = factor * b[p];
            std::copy_n(&r_[box.start], box.size(), m_.r.on(box));
        });
    }

    double precondition() override {
        m_.cycle.apply(m_.r.data(), m_.z.data());
        return sum_over_boxes(matrix_, [&](std::size_t /*number*/, const Box& box) {
            return tuned_.dot(m_.r.on(box), m_.z.on(box), box.size());
        });
    }

    double turn(double ratio) override {
        const double step = std::exchange(waiting_step_, 0);
        const Stencils<double>& stencils = matrix_.stencils();
        const double curvature = sum_over_boxes(matrix_, [&](std::size_t number, const Box& box) {
            const RowStencil<double> a = stencils.view(box);
            double sum = 0;
            for (int lead = 0; lead <= box.slabs; ++lead) {
                const std::size_t first = box.start + lead * box.slab_size();
                if (lead < box.slabs)
                    tuned_.turn(step, ratio, m_.z.data() + first, p_.data() + first, &x_[first], box.slab_size());
                if (lead == 0) continue;
                stencils.for_each_row_of(box, lead - 1, [&](RowAt at, std::ptrdiff_t row) {
                    sum += tuned_.multiply(a, at, p_.on(box) + row, &q_[box.start + row]);
                });
            }
            matrix_.ties().take_out(number, &q_[box.start], balances_);
            return sum;
        });
        matrix_.collect(balances_, q_);
        matrix_.clear_fixed(q_);
        return curvature;
    }

    double descend(double step) override {
        waiting_step_ = step * load_;
        return std::sqrt(sum_over_boxes(matrix_, [&](std::size_t /*number*/, const Box& box) {
            return tuned_.descend(step, &q_[box.start], &r_[box.start], m_.r.on(box), box.size());
        }));
    }

    void take_last_step() {
        matrix_.leaves().for_each([&](std::size_t /*number*/, const Box& box) {
            tuned_.turn(waiting_step_, 0, p_.on(box), p_.on(box), &x_[box.start], box.size());
        });
    }

private:
    const RowKernels<Real>& tuned_ = row_kernels<Real>();
    const BoxMatrix& matrix_;
    const Preconditioner<Real>& m_;
    double load_;
    std::span<double> x_;
    Array r_ = Array(x_.size());
    Array q_ = Array(x_.size());  ///< A p
    Planes<Real> p_{matrix_.leaves(), 1};
    BoxTies::Mail balances_ = matrix_.ties().empty_mail();
    double waiting_step_ = 0;
};

template <class Real>
class KrylovWith final : public CycleKrylov {
public:
    KrylovWith(const BoxMatrix& matrix, bool is_positive, const CycleOptions& options, int restart)
        : preconditioner_(matrix, options), is_positive_(is_positive), restart_(restart) {}

    StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) override {
        const BoxMatrix& matrix = preconditioner_.matrix;
        if (!is_positive_)
            return gmres(matrix.space(), matrix, preconditioner_, b, x, monitor,
                         {.restart = restart_, .flexible = true});
        const double load = matrix.space().norm(b);
        if (const auto reason = monitor.check(load)) {
            fill(x, 0.0);
            return *reason;
        }
        FusedSteps<Real> steps(preconditioner_, b, load, x);
        const StopReason reason = cg(steps, load, monitor, preconditioner_.scale);
        steps.take_last_step();
        return reason;
    }

    [[nodiscard]] double last_points() const override { return preconditioner_.cycle.last_points(); }
    [[nodiscard]] bool is_shallowest() const override { return preconditioner_.cycle.is_shallowest(); }

private:
    Preconditioner<Real> preconditioner_;
    bool is_positive_;
    int restart_;
};

}  // namespace

std::unique_ptr<CycleKrylov> CycleKrylov::make(const BoxMatrix& matrix, bool is_positive, Precision precision,
                                               const CycleOptions& options, int restart) {
    if (precision == Precision::single)
        return std::make_unique<KrylovWith<float>>(matrix, is_positive, options, restart);
    return std::make_unique<KrylovWith<double>>(matrix, is_positive, options, restart);
}

}  // namespace lumr::multilevel
