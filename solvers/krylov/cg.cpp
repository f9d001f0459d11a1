#include <lumr/solvers/krylov/cg.hpp>

#include <lumr/core/algebra/lapack.hpp>

namespace lumr {
namespace {

/// The tridiagonal matrix that CG builds without knowing: its eigenvalues approach the operator's from within.
class Lanczos {
public:
    void add(double ratio, double step) {
        diagonal_.push_back(1 / step + ratio * last_reciprocal_);
        if (diagonal_.size() > 1) beside_.push_back(std::sqrt(ratio) * last_reciprocal_);
        last_reciprocal_ = 1 / step;
    }

    Spectrum spectrum() && {
        const int size = static_cast<int>(diagonal_.size());
        int info = 0;
        dsterf_(&size, diagonal_.data(), beside_.data(), &info);
        return {diagonal_.front(), diagonal_.back()};
    }

private:
    std::vector<double> diagonal_;
    std::vector<double> beside_;
    double last_reciprocal_ = 0;
};

class PlainSteps final : public CgSteps {
public:
    PlainSteps(const VectorSpace& space, const Operator& a, const Operator& preconditioner, std::span<const double> b,
               double load, std::span<double> x)
        : space_(space), a_(a), preconditioner_(preconditioner), load_(load), x_(x) {
        assign(residual_, 1 / load, b);
    }

    double precondition() override {
        preconditioner_.apply(residual_, work_);
        return space_.dot(residual_, work_);
    }

    double turn(double ratio) override {
        update(direction_, ratio, 1, work_);
        a_.apply(direction_, work_);
        return space_.dot(direction_, work_);
    }

    double descend(double step) override {
        update(x_, 1, step * load_, direction_);
        update(residual_, 1, -step, work_);
        return space_.norm(residual_);
    }

private:
    const VectorSpace& space_;
    const Operator& a_;
    const Operator& preconditioner_;
    double load_;
    std::span<double> x_;
    Array residual_ = Array(space_.size());
    Array direction_ = space_.zeros();
    Array work_ = Array(space_.size());
};

}  // namespace

StopReason cg(CgSteps& steps, double load, Monitor& monitor, double scale) {
    Lanczos lanczos;
    std::optional<StopReason> reason;
    for (double previous = 1; !reason;) {
        const double energy = steps.precondition();
        const double ratio = steps.needs_restart() ? 0 : energy / previous;
        previous = energy;
        const double step = energy / steps.turn(ratio);
        if (!std::isfinite(step) || step <= 0)
            return std::isnan(energy) ? StopReason::not_finite : StopReason::breakdown;
        lanczos.add(ratio, step * scale);
        reason = monitor.step(load * steps.descend(step));
    }
    monitor.offer(std::move(lanczos).spectrum());
    return *reason;
}

StopReason cg(const VectorSpace& space, const Operator& a, const Operator& preconditioner, std::span<const double> b,
              std::span<double> x, Monitor& monitor) {
    fill(x, 0.0);
    const double load = space.norm(b);
    if (const auto reason = monitor.check(load)) return *reason;
    PlainSteps steps(space, a, preconditioner, b, load, x);
    return cg(steps, load, monitor);
}

}  // namespace lumr
