// The linear finite element on a triangle or tetrahedron, with a lumped mass.
#pragma once

#include <array>
#include <cmath>

#include <lumr/problems/meshes/simplex_geometry.hpp>

namespace lumr {

struct LinearElement {
    /// Between corners k and l, the integral of grad phi_k . grad phi_l.
    std::array<std::array<double, 4>, 4> stiffness = {};
    double mass;  ///< Of each corner.
    Position barycentre;

    explicit LinearElement(const Simplex& simplex) : barycentre(simplex.barycentre()) {
        const int corners = simplex.dimension + 1;
        const double volume = std::abs(simplex.signed_volume());
        const std::array<Position, 4> gradients = simplex.gradients();
        mass = volume / corners;
        for (int k = 0; k < corners; ++k) {
            for (int l = 0; l < corners; ++l) {
                for (int axis = 0; axis < simplex.dimension; ++axis)
                    stiffness[k][l] += volume * (gradients[k][axis] * gradients[l][axis]);
            }
        }
    }
};

}  // namespace lumr
