// A perfect gas, in units in which the free stream has a density of 1 and a speed of sound of 1.
#pragma once

#include <array>
#include <cmath>

#include <lumr/problems/euler/vector.hpp>

namespace lumr::euler {

/// The ratio of the specific heats of air, gamma.
inline constexpr double heat_ratio = 1.4;

/// The places in `Conserved`. Momentum comes last, so that a flow in two dimensions has the first four as its unknowns.
inline constexpr int mass = 0;
inline constexpr int energy = 1;
inline constexpr int momentum = 2;
inline constexpr int max_components = momentum + max_axes;

/// Mass, total energy and momentum: in a unit of volume, or as they flow through a face.
template <class Real>
using Conserved = std::array<Real, max_components>;

/// The state of the gas at one place.
template <class Real>
struct GasOf {
    Real density = 0;
    Vector<Real> velocity = {};
    Real pressure = 0;

    static GasOf from(const Conserved<Real>& u) {
        GasOf gas{.density = u[mass]};
        for (int axis = 0; axis < max_axes; ++axis) gas.velocity[axis] = u[momentum + axis] / u[mass];
        gas.pressure = (heat_ratio - 1) * (u[energy] - u[mass] * gas.kinetic_energy());
        return gas;
    }

    [[nodiscard]] Conserved<Real> conserved() const {
        return {density, density * enthalpy() - pressure, density * velocity[0], density * velocity[1],
                density * velocity[2]};
    }

    /// Of a unit of mass, as is the total enthalpy H.
    [[nodiscard]] Real kinetic_energy() const { return 0.5 * dot(velocity, velocity); }
    [[nodiscard]] Real enthalpy() const {
        return heat_ratio / (heat_ratio - 1) * pressure / density + kinetic_energy();
    }

    [[nodiscard]] double sound_speed() const { return std::sqrt(heat_ratio * pressure / density); }
    [[nodiscard]] double mach() const { return length(velocity) / sound_speed(); }
};

using Gas = GasOf<double>;

}  // namespace lumr::euler
