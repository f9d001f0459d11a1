// What flows through a face. A `normal` is as long as its face is large, and the flow is counted along it.
// With dual numbers for `Real`, these give their own derivatives.
#pragma once

#include <cmath>

#include <lumr/problems/euler/gas.hpp>

namespace lumr::euler {

/// The flux of the Euler equations.
template <class Real>
Conserved<Real> exact_flux(const GasOf<Real>& gas, const Position& normal) {
    Conserved<Real> flux;
    flux[mass] = gas.density * dot(gas.velocity, normal);
    flux[energy] = flux[mass] * gas.enthalpy();
    for (int axis = 0; axis < max_axes; ++axis)
        flux[momentum + axis] = flux[mass] * gas.velocity[axis] + gas.pressure * normal[axis];
    return flux;
}

/// Nothing crosses a slip wall, but the gas presses on it.
template <class Real>
Conserved<Real> wall_flux(const GasOf<Real>& gas, const Position& normal) {
    return {0, 0, gas.pressure * normal[0], gas.pressure * normal[1], gas.pressure * normal[2]};
}

/// |speed|, with its corner rounded off by a parabola: the entropy fix of Harten, J. Comput. Phys. 49 (1983). A wave
/// that stands still would otherwise have no dissipation, which allows expansion shocks and stalls Newton's method.
template <class Real>
Real rounded_magnitude(const Real& speed, const Real& sound_speed) {
    using std::abs;
    constexpr double rounded_below = 0.2;  // Half of this lets a transonic shock rock to and fro from step to step.
    const Real width = rounded_below * sound_speed;
    return abs(speed) < width ? 0.5 * (speed * speed / width + width) : abs(speed);
}

/// The upwind flux of Roe, J. Comput. Phys. 43 (1981), with the normal pointing from `left` to `right`. The jump
/// between them is split into waves, and each wave is taken from the side that it comes from:
///
///     F = (F(left) + F(right)) / 2 - sum over the waves of |speed| strength eigenvector / 2
template <class Real>
Conserved<Real> roe_flux(const GasOf<Real>& left, const GasOf<Real>& right, const Position& normal) {
    using std::sqrt;
    const double area = length(normal);
    if (area == 0) return {};
    const Position n = scaled(1 / area, normal);

    // Roe's average, at which the linearised equations hold across the jump exactly.
    const Real density = sqrt(left.density * right.density);
    const Real weight = density / (left.density + density);
    const auto average = [&](const Real& l, const Real& r) { return l + weight * (r - l); };
    Vector<Real> u;
    for (int axis = 0; axis < max_axes; ++axis) u[axis] = average(left.velocity[axis], right.velocity[axis]);
    const Real enthalpy = average(left.enthalpy(), right.enthalpy());
    const Real kinetic_energy = 0.5 * dot(u, u);
    const Real c = sqrt((heat_ratio - 1) * (enthalpy - kinetic_energy));
    const Real u_n = dot(u, n);

    // Each wave's strength times its |speed|. Sound runs both ways, and entropy and shear drift with the gas.
    const Vector<Real> jump = difference(right.velocity, left.velocity);
    const Real jump_n = dot(jump, n);
    const Real compression = (right.pressure - left.pressure) / (c * c);
    const Real push = density * jump_n / c;
    const Real forward = 0.5 * rounded_magnitude(u_n + c, c) * (compression + push);
    const Real backward = 0.5 * rounded_magnitude(u_n - c, c) * (compression - push);
    const Real drift = rounded_magnitude(u_n, c);
    const Real entropy = drift * (right.density - left.density - compression);
    const Real shear = drift * density;

    Conserved<Real> waves;
    const Real along_normal = (forward - backward) * c - shear * jump_n;
    waves[mass] = forward + backward + entropy;
    waves[energy] =
        (forward + backward) * enthalpy + entropy * kinetic_energy + shear * dot(u, jump) + along_normal * u_n;
    for (int axis = 0; axis < max_axes; ++axis)
        waves[momentum + axis] = waves[mass] * u[axis] + shear * jump[axis] + along_normal * n[axis];

    Conserved<Real> flux = exact_flux(left, normal);
    const Conserved<Real> from_right = exact_flux(right, normal);
    for (int k = 0; k < max_components; ++k) flux[k] = 0.5 * (flux[k] + from_right[k] - area * waves[k]);
    return flux;
}

}  // namespace lumr::euler
