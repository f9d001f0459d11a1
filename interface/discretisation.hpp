// A problem as a linear system: what every scheme offers to every method.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <lumr/core/algebra/linear_system.hpp>
#include <lumr/core/sparse_matrix.hpp>

#include <lumr/tiles/grid_function.hpp>
#include <lumr/tiles/model/row_scales.hpp>

namespace lumr {

/// A system in the form that algebraic methods take.
struct AssembledSystem {
    SparseMatrix matrix;
    std::vector<Position> points;        ///< Where each unknown lies.
    std::vector<std::size_t> positions;  ///< Where it is in the scheme's vectors, whose other entries are idle zeros.
};

/// The terms of the equation's integral over the domain.
struct Flows {
    /// For each entry of the boundary, the integral of -k du/dn; then what flows into each region that holds u.
    std::vector<double> outflow;
    /// The integrals of f, and of b . grad u + c u, if the scheme keeps a balance.
    std::optional<double> sources = {};
    double absorbed = 0;
    double traffic = 0;  ///< The magnitudes of all those terms, with f and the outflows taken point by point.
    double stored = 0;   ///< The integral of capacity du/dt.
};

class States;

/// As an operator it is the matrix A, applied tile by tile. Every rank calls each member.
class Discretisation : public LinearSystem {
public:
    /// The tiles that this rank holds of a `grid_function`.
    [[nodiscard]] virtual std::vector<Index> own_tiles() const = 0;
    /// The cells of the busiest rank over the mean.
    [[nodiscard]] virtual double imbalance() const = 0;
    /// The distinct grid points on all ranks.
    [[nodiscard]] virtual std::int64_t unknowns() const = 0;
    /// Over all ranks.
    [[nodiscard]] virtual const RowScales& row_scales() const = 0;
    /// Good as the rows' scales only.
    [[nodiscard]] virtual Array diagonal() const = 0;
    /// Makes the load anew, from a model whose source or boundary values have changed. If that throws, the old one
    /// stays.
    virtual void reload() = 0;
    /// How long it took last to turn coefficients into stencils and loads.
    [[nodiscard]] virtual double assembly_seconds() const = 0;

    /// The values on the tiles' closed grids.
    [[nodiscard]] virtual GridFunction grid_function(std::span<const double> x) const = 0;
    /// The sides on which a tile takes its values from a coarser neighbour.
    [[nodiscard]] virtual std::vector<Side> interpolated_sides() const = 0;
    /// `u` is the grid function of the iterate.
    [[nodiscard]] virtual Flows flows(const Iterate& iterate, const GridFunction& u) const = 0;

    /// The matrix that preconditioners are built from: A, or a close one with a smaller stencil. For one rank only.
    [[nodiscard]] virtual AssembledSystem assembled() const = 0;

    /// If the model has laws, the system has no matrix and no load until this assembles them. Null if the scheme cannot
    /// take such a model.
    [[nodiscard]] virtual States* states() { return nullptr; }
};

}  // namespace lumr
