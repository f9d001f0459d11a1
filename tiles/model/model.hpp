// A problem on a domain, checked and ready to be discretised.
#pragma once

#include <utility>

#include <lumr/core/communicator.hpp>
#include <lumr/tiles/convection.hpp>
#include <lumr/tiles/grid_function.hpp>
#include <lumr/tiles/model/boundary.hpp>
#include <lumr/tiles/model/components.hpp>
#include <lumr/tiles/model/equation_kind.hpp>
#include <lumr/tiles/model/floating_pieces.hpp>
#include <lumr/tiles/model/labels.hpp>
#include <lumr/tiles/model/laws.hpp>
#include <lumr/tiles/model/regions.hpp>

namespace lumr {

/// Schemes refer to their model, so it does not move.
struct Model {
    Tessellation tessellation;
    Problem problem;  ///< Its regions' coefficients are folded into its equation; their values remain.
    Regions regions;
    Subjects subjects;
    Boundary boundary;
    FloatingPieces floating;
    Convection convection;
    Communicator communicator;
    std::optional<GridFunction> nodal_source;  ///< Adds to f at the grid points.
    std::optional<Laws> laws;                  ///< Of a problem in time, or a nonlinear one.

    Model(Tessellation domain, const Problem& description, Convection differences, Communicator ranks = {},
          const FeatureSearch& search = {})
        : tessellation(std::move(domain)),
          problem(with_labels(with_components_for(description, tessellation.dimension()))),
          regions(problem, dimension()),
          subjects(tessellation, problem.equation, search),
          boundary(tessellation, problem, subjects),
          floating(tessellation, problem, subjects, boundary),
          convection(differences),
          communicator(std::move(ranks)) {}
    Model(const Model&) = delete;
    Model& operator=(const Model&) = delete;

    [[nodiscard]] int dimension() const { return tessellation.dimension(); }
    [[nodiscard]] Geometry geometry() const { return tessellation.geometry(); }
    [[nodiscard]] bool is_symmetric() const { return laws ? laws->is_symmetric : !has_convection(problem.equation); }
    /// Whether fitted convection tilts the cells' shares downstream along an axis. That is right only for a steady,
    /// linear b . grad u, and along a radius the girth tilts them instead.
    [[nodiscard]] bool tilts_downstream(int axis) const {
        return convection == Convection::fitted && has_convection(problem.equation) && !laws &&
               problem.equation.advection == Advection::advective && (axis > 0 || geometry() == Geometry::cartesian);
    }
};

/// A model's problem with all its sources and given values zero.
inline Problem without_data(Problem problem) {
    problem.equation.f = 0.0;
    problem.sources.clear();
    for (BoundaryCondition& entry : problem.boundary) entry.c = 0.0;
    for (Region& region : problem.regions) region.value = 0.0;
    if (problem.exact) problem.exact = 0.0;
    return problem;
}

}  // namespace lumr
