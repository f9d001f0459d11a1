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

}  // namespace

StopReason cg(const VectorSpace& space, const Operator& a, const Operator& preconditioner, std::span<const double> b,
              std::span<double> x, Monitor& monitor) {
    fill(x, 0.0);
    const double load = space.norm(b);
    std::optional<StopReason> reason = monitor.check(load);
    if (reason) return *reason;
    // The residual starts with length one, so that its products neither overflow nor vanish.
    Array residual(space.size());
    assign(residual, 1 / load, b);
    Array direction = space.zeros();
    Array work(space.size());
    Lanczos lanczos;
    for (double previous = 1; !reason;) {
        preconditioner.apply(residual, work);
        const double energy = space.dot(residual, work);
        const double ratio = energy / std::exchange(previous, energy);
        update(direction, ratio, 1, work);
        a.apply(direction, work);
        const double step = energy / space.dot(direction, work);
        if (!std::isfinite(step) || step <= 0)
            return std::isnan(energy) ? StopReason::not_finite : StopReason::breakdown;
        lanczos.add(ratio, step);
        update(x, 1, step * load, direction);
        update(residual, 1, -step, work);
        reason = monitor.step(load * space.norm(residual));
    }
    monitor.offer(std::move(lanczos).spectrum());
    return *reason;
}

}  // namespace lumr
