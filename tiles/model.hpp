// A problem on a domain, checked and ready to be discretised.
#pragma once

#include <utility>

#include <lumr/core/communicator.hpp>
#include <lumr/tiles/boundary.hpp>
#include <lumr/tiles/convection.hpp>
#include <lumr/tiles/floating_pieces.hpp>
#include <lumr/tiles/grid_function.hpp>
#include <lumr/tiles/labels.hpp>
#include <lumr/tiles/regions.hpp>

namespace lumr {

/// Schemes refer to their model, so it does not move.
struct Model {
    Tessellation tessellation;
    Problem problem;  ///< Its regions are folded into its equation.
    Regions regions;
    Boundary boundary;
    FloatingPieces floating;
    Convection convection;
    Communicator communicator;
    std::optional<GridFunction> nodal_source;  ///< Adds to f at the grid points.

    Model(Tessellation domain, const Problem& description, Convection differences, Communicator ranks = {})
        : tessellation(std::move(domain)),
          problem(with_labels(description)),
          regions(problem),
          boundary(tessellation, problem),
          floating(tessellation, problem.equation, boundary),
          convection(differences),
          communicator(std::move(ranks)) {}
    Model(const Model&) = delete;
    Model& operator=(const Model&) = delete;
};

}  // namespace lumr
