#include <lumr/problems/euler/reconstruction.hpp>

#include <lumr/core/parallel/parallel.hpp>

namespace lumr::euler {
namespace {

/// Changes along an edge that are below this share of the density, the pressure or the speed of sound are not limited.
/// That keeps smooth peaks of second order. With 0.02, a transonic shock never comes to rest.
constexpr double unlimited_change = 0.05;

/// Where (p' - p) / (p' + p) along an edge reaches this, a ratio of 1.9, the slopes are halved. Without that, a bow
/// shock at Mach 3 never comes to rest, and at Mach 5 the start leaves a vacuum.
constexpr double strong_jump = 0.3;

}  // namespace

double van_albada(double a, double b, double small) {
    const double floor = small * small;
    return (a * (b * b + floor) + b * (a * a + floor)) / (a * a + b * b + 2 * floor);
}

Reconstruction::Reconstruction(const MedianDual& dual, std::span<const Gas> gas, std::span<const int> points)
    : dual_(dual), gas_(gas), gradients_(dual.size()) {
    std::vector<bool> is_needed(dual.size());
    for (const int point : points) {
        is_needed[point] = true;
        for (const auto& link : dual[point].links) is_needed[link.to] = true;
    }
    const auto fill_in = [&](std::size_t point) {
        if (is_needed[point]) gradients_[point] = gradients_at(static_cast<int>(point));
    };
    parallel_for(dual.size(), fill_in, points_per_task);
}

Reconstruction::Gradients Reconstruction::gradients_at(int point) const {
    const Gas& here = gas_[point];
    Gradients sum;
    double shock = 0;
    for (const auto& link : dual_[point].links) {
        const Gas& there = gas_[link.to];
        add_scaled(sum.density, there.density - here.density, link.gradient_weight);
        add_scaled(sum.pressure, there.pressure - here.pressure, link.gradient_weight);
        for (int axis = 0; axis < max_axes; ++axis)
            add_scaled(sum.velocity[axis], there.velocity[axis] - here.velocity[axis], link.gradient_weight);
        const double jump = (there.pressure - here.pressure) / (there.pressure + here.pressure) / strong_jump;
        shock += (jump * jump) * (jump * jump);  // Of the order h^4 in a smooth flow.
    }
    sum.trust = 1 / (1 + shock);
    return sum;
}

Gas Reconstruction::towards(int neighbour, int point) const {
    const Gas& here = gas_[point];
    const Gas& there = gas_[neighbour];
    const Gradients& gradients = gradients_[point];
    const Position edge = difference(dual_[neighbour].point, dual_[point].point);
    const auto halfway = [&](double from, double to, const Position& gradient, double scale) {
        const double ahead = to - from;
        const double behind = 2 * dot(gradient, edge) - ahead;  // So that their mean is the gradient's change.
        return from + 0.5 * gradients.trust * van_albada(behind, ahead, unlimited_change * scale);
    };
    Gas gas{.density = halfway(here.density, there.density, gradients.density, here.density),
            .pressure = halfway(here.pressure, there.pressure, gradients.pressure, here.pressure)};
    const double sound_speed = here.sound_speed();
    for (int axis = 0; axis < max_axes; ++axis)
        gas.velocity[axis] = halfway(here.velocity[axis], there.velocity[axis], gradients.velocity[axis], sound_speed);
    return gas.density > 0 && gas.pressure > 0 ? gas : here;
}

}  // namespace lumr::euler
