// The solvers that a tile brings to the preconditioner of Gropp and Keyes.
#pragma once

#include <array>
#include <functional>
#include <memory>

#include <lumr/core/names.hpp>
#include <lumr/core/operator.hpp>
#include <lumr/core/tridiagonal.hpp>
#include <lumr/tiles/stencil.hpp>

namespace lumr {

/// Each is tridiagonal along the interface. For the Laplacian they differ in the diagonal alone: 2, 4, and in between.
enum class InterfaceSolver {
    tangential,  ///< The equation without its normal derivatives.
    truncated,   ///< The operator's rows without their couplings to points off the interface.
    probe        ///< The truncated rows, with the row sums of the interface's Schur complement.
};

template <>
struct Names<InterfaceSolver> {
    static constexpr std::array all{"tangential", "truncated", "probe"};
};

enum class InteriorSolver {
    exact,
    ilu,   ///< Incomplete LU.
    milu,  ///< Modified: what is dropped from a row goes to its diagonal.
    amg    ///< One cycle of BoomerAMG; for the methods on subdomains only.
};

template <>
struct Names<InteriorSolver> {
    static constexpr std::array all{"exact", "ilu", "milu", "amg"};
};

struct TileSolvers {
    InterfaceSolver interface = InterfaceSolver::tangential;  ///< For the tile's left and bottom sides.
    InteriorSolver interior = InteriorSolver::exact;
    int fill = 0;  ///< The level of fill of an incomplete interior solver.

    /// Your own solvers, which take the place of the factorisations. Each is given the matrix, for the length of the
    /// call, and returns a fixed linear map close to its inverse. Several threads call and apply them, one for each
    /// result.
    std::function<std::unique_ptr<Operator>(const Stencil& matrix)> custom_interior = {};
    std::function<std::unique_ptr<Operator>(const Tridiagonal& matrix)> custom_interface = {};
};

}  // namespace lumr
