#include <lumr/solvers/multilevel/cycle_krylov.hpp>

#include <cmath>
#include <limits>
#include <utility>

#include <lumr/core/algebra/linear_system.hpp>
#include <lumr/solvers/krylov/cg.hpp>
#include <lumr/solvers/multilevel/rounded_products.hpp>

namespace lumr::multilevel {
namespace {

/// A cycle with the vectors that it reads and writes, for the length of one solve.
template <class Real>
struct Preconditioner final : Operator {
    /// CG keeps its direction in one of the `more_vectors`. All are one piece of memory, which is then large enough for
    /// the residual that is checked afterwards.
    Preconditioner(const BoxMatrix& of, const Cycle<Real>& with, double scaled_by, int more_vectors)
        : matrix(of),
          cycle(with),
          scale(scaled_by),
          vectors(of.leaves(), 2 + more_vectors, Planes<Real>::Start::unset) {
        // The cycle writes all of z on the finest leaves, and no padding on the others.
        of.leaves().for_each([&](std::size_t /*number*/, const Box& box) {
            if (of.tree()[box.node].level < of.tree()[0].level) box.clear(z + box.start);
        });
    }

    /// For vectors of about length one.
    void apply(std::span<const double> in, std::span<double> out) const override {
        matrix.leaves().for_each(
            [&](std::size_t /*number*/, const Box& box) { std::copy_n(&in[box.start], box.size(), r + box.start); });
        cycle.apply(r, z);
        matrix.leaves().for_each([&, factor = 1 / scale](std::size_t /*number*/, const Box& box) {
            box.clear_margins(&out[box.start]);
            std::transform(z + box.start, z + box.start + box.size(), &out[box.start],
                           [&](Real value) { return factor * value; });
        });
    }

    const BoxMatrix& matrix;
    const Cycle<Real>& cycle;
    double scale;
    Planes<Real> vectors;
    Real* r = vectors.data(0);
    Real* z = vectors.data(1);
};

/// x += factor z
template <class Real>
void add_scaled(const BoxMatrix& matrix, double factor, Real* z, std::span<double> x) {
    matrix.leaves().for_each([&](std::size_t /*number*/, const Box& box) {
        row_kernels<Real>().turn(factor, 0, z + box.start, z + box.start, &x[box.start], box.size());
    });
}

/// Sets x = 0, and the cycle's r to b / load.
template <class Real>
void start_from_zero(const Preconditioner<Real>& m, std::span<const double> b, double load, std::span<double> x) {
    m.matrix.leaves().for_each([&](std::size_t /*number*/, const Box& box) {
        box.clear(&x[box.start]);
        row_kernels<Real>().round(1 / load, nullptr, &b[box.start], m.r + box.start, box.size());
    });
}

/// Only x is in double precision. Any direction will do, so long as its product is exact but for the last rounding. The
/// residual drifts by that rounding, so it is recomputed from x in good time. The step in x waits for the pass that
/// turns the direction.
template <class Real>
class FusedSteps final : public CgSteps {
public:
    FusedSteps(Preconditioner<Real>& preconditioner, RoundedProducts<Real>& products, std::span<const double> b,
               double load, double target, std::span<double> x)
        : m_(preconditioner), products_(products), b_(b), load_(load), target_(target / load), x_(x) {
        start_from_zero(m_, b, load, x);
        m_.matrix.leaves().for_each([&](std::size_t /*number*/, const Box& box) { box.clear(p_ + box.start); });
    }

    double precondition() override {
        m_.cycle.apply(m_.r, m_.z);
        return products_.sum_over_boxes(
            [&](const Box& box) { return tuned_.dot(m_.r + box.start, m_.z + box.start, box.size()); });
    }

    double turn(double ratio) override {
        const double step = std::exchange(waiting_step_, 0);
        // The product overwrites z, each slab just after its last use.
        return products_.multiply(p_, 1 / m_.scale, m_.z, [&](const Box& box, int slab) {
            const std::size_t first = box.start + slab * box.slab_size();
            tuned_.turn(step, ratio, m_.z + first, p_ + first, &x_[first], box.slab_size());
        });
    }

    double descend(double step) override {
        waiting_step_ = step * load_;
        const double length = std::sqrt(products_.sum_over_boxes([&](const Box& box) {
            return tuned_.descend(step * m_.scale, m_.z + box.start, m_.r + box.start, box.size());
        }));
        highest_ = std::max(highest_, length);
        // The drift is about 1e-7 of the highest residual. Mended late, it would upset the directions.
        const bool drift_matters = std::is_same_v<Real, float> && !is_at_floor_ && target_ < 1e-6 * highest_;
        if (!(drift_matters && length < 1e-3 * highest_)) return length;
        take_waiting_step();
        highest_ = products_.residual(b_, x_, load_, m_.r);
        starts_afresh_ = is_at_floor_ = highest_ > 2 * length;
        return highest_;
    }

    bool needs_restart() override { return std::exchange(starts_afresh_, false); }

    void take_waiting_step() {
        if (waiting_step_ != 0) add_scaled(m_.matrix, std::exchange(waiting_step_, 0), p_, x_);
    }

private:
    const RowKernels<Real>& tuned_ = row_kernels<Real>();
    Preconditioner<Real>& m_;
    RoundedProducts<Real>& products_;
    std::span<const double> b_;
    double load_;
    double target_;  ///< Relative to the load.
    std::span<double> x_;
    Real* p_ = m_.vectors.data(2);
    double waiting_step_ = 0;
    double highest_ = 1;        ///< Of the residual, since it was last exact.
    bool is_at_floor_ = false;  ///< The rounding of x has set in, so recomputing would only undo the progress.
    bool starts_afresh_ = false;
};

template <class Real>
class KrylovWith final : public CycleKrylov {
public:
    KrylovWith(const BoxMatrix& matrix, bool is_positive, const CycleOptions& options, int restart)
        : matrix_(matrix),
          cycle_(matrix, options),
          scale_(options.scale),
          products_(matrix),
          is_positive_(is_positive),
          restart_(restart) {}

    StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) override {
        const double load = matrix_.space().norm(b);
        if (const auto reason = monitor.check(load)) {
            fill(x, 0.0);
            return *reason;
        }
        Preconditioner<Real> preconditioner(matrix_, cycle_, scale_, is_positive_ ? 1 : 0);
        if (is_positive_) {
            FusedSteps<Real> steps(preconditioner, products_, b, load, monitor.target(), x);
            const StopReason reason = cg(steps, load, monitor, scale_);
            steps.take_waiting_step();
            return reason;
        }
        if (const auto reason = needs_gmres_ ? std::nullopt : cycle_alone(preconditioner, b, load, x, monitor))
            return *reason;
        const GmresOptions options{.restart = restart_, .flexible = true};
        if (needs_gmres_) return gmres(matrix_.space(), matrix_, preconditioner, b, x, monitor, options);
        Array correction(x.size());
        const StopReason reason =
            gmres(matrix_.space(), matrix_, preconditioner, residual_of(matrix_, b, x), correction, monitor, options);
        update(x, 1, 1, correction);
        return reason;
    }

    [[nodiscard]] double last_points() const override { return cycle_.last_points(); }
    [[nodiscard]] bool is_shallowest() const override { return cycle_.is_shallowest(); }

private:
    /// Adds one cycle's correction after another, for as long as each gains as much as GMRES would at half the cost and
    /// none of its memory. If the cycle does harm, it is left to GMRES for good.
    std::optional<StopReason> cycle_alone(const Preconditioner<Real>& m, std::span<const double> b, double load,
                                          std::span<double> x, Monitor& monitor) {
        constexpr double poor_gain = 0.3;
        start_from_zero(m, b, load, x);
        // The first cycle may raise the residual while it lowers the error.
        for (double previous = std::numeric_limits<double>::infinity();;) {
            m.cycle.apply(m.r, m.z);
            add_scaled(m.matrix, load / m.scale, m.z, x);
            const double length = products_.residual(b, x, load, m.r);
            needs_gmres_ = !(length < previous) && !(length < 1);
            if (needs_gmres_) return std::nullopt;
            if (const auto reason = monitor.step(load * length)) return reason;
            if (length > poor_gain * std::exchange(previous, length)) return std::nullopt;
        }
    }

    const BoxMatrix& matrix_;
    Cycle<Real> cycle_;
    double scale_;
    RoundedProducts<Real> products_;
    bool is_positive_;
    bool needs_gmres_ = false;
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
