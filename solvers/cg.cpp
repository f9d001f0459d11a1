#include <lumr/solvers/cg.hpp>

namespace lumr {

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
    for (double previous = 1; !reason;) {
        preconditioner.apply(residual, work);
        const double energy = space.dot(residual, work);
        update(direction, energy / std::exchange(previous, energy), 1, work);
        a.apply(direction, work);
        const double step = energy / space.dot(direction, work);
        if (!std::isfinite(step) || step <= 0)
            return std::isnan(energy) ? StopReason::not_finite : StopReason::breakdown;
        update(x, 1, step * load, direction);
        update(residual, 1, -step, work);
        reason = monitor.step(load * space.norm(residual));
    }
    return *reason;
}

}  // namespace lumr
