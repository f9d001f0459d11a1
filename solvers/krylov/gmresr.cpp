#include <lumr/solvers/krylov/gmresr.hpp>

#include <cmath>

namespace lumr {

StopReason gmresr(const VectorSpace& space, const Operator& a, const Operator& preconditioner,
                  std::span<const double> b, std::span<double> x, Monitor& monitor, int restart) {
    fill(x, 0.0);
    Array residual(b.begin(), b.end());
    std::vector<Array> directions;
    std::vector<Array> images;  // Of the directions under a; orthonormal.
    auto reason = monitor.check(space.norm(residual));
    while (!reason) {
        if (std::ssize(images) == restart) {
            directions.clear();
            images.clear();
        }
        Array direction(space.size());
        Array image(space.size());
        preconditioner.apply(residual, direction);
        a.apply(direction, image);
        const double whole = space.norm(image);
        for (std::size_t k = 0; k < images.size(); ++k) {
            const double shared = space.dot(images[k], image);
            update(image, 1, -shared, images[k]);
            update(direction, 1, -shared, directions[k]);
        }
        const double length = space.norm(image);
        if (!std::isfinite(length)) return StopReason::not_finite;
        if (length <= 1e-14 * whole) return StopReason::breakdown;
        assign(image, 1 / length, image);
        assign(direction, 1 / length, direction);

        const double step = space.dot(image, residual);
        update(x, 1, step, direction);
        update(residual, 1, -step, image);
        directions.push_back(std::move(direction));
        images.push_back(std::move(image));
        reason = monitor.step(space.norm(residual));
    }
    return *reason;
}

}  // namespace lumr
