// How a problem is to be discretised and solved. The defaults need no tuning.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>

#include <lumr/coarse/coarse_solve.hpp>
#include <lumr/core/communicator.hpp>
#include <lumr/core/names.hpp>
#include <lumr/core/sparse_matrix.hpp>
#include <lumr/solvers/subdomain_options.hpp>
#include <lumr/tiles/convection.hpp>
#include <lumr/tiles/grid_function.hpp>
#include <lumr/tiles/tile_solvers.hpp>

namespace lumr {

enum class Method {
    automatic,    ///< `multilevel` or `skeleton`, whichever should be faster; the second if the first is slow.
    gropp_keyes,  ///< The paper's block-triangular preconditioner under GMRES.
    direct,       ///< Nested dissection, with iterative refinement.
    ilu,          ///< GMRES with ILU(fill) of the whole matrix, which is not decomposed.
    milu,         ///< The same with modified ILU, which keeps the row sums.
    // These work on subdomains of the assembled matrix. From here on, all run on any number of ranks, as the first
    // three do.
    schwarz,    ///< Overlapping Schwarz.
    acm1,       ///< Schwarz with an agglomerated coarse space, added.
    acm2,       ///< The same coarse space, after the Schwarz step.
    asc,        ///< An approximate Schur complement, solved by a few inner iterations.
    hybrid,     ///< Vassilevski's aggregation with overlapping subdomains.
    balancing,  ///< Balancing Neumann-Neumann.
    // These need no subdomains.
    multilevel,  ///< The paper's three stages, applied recursively.
    skeleton,    ///< Condenses blocks, and iterates on their rims.
    amg          ///< hypre's BoomerAMG, on the whole matrix.
};

template <>
struct Names<Method> {
    static constexpr std::array all{"auto", "gropp-keyes", "direct", "ilu",       "milu",       "schwarz",  "acm1",
                                    "acm2", "asc",         "hybrid", "balancing", "multilevel", "skeleton", "amg"};
};

enum class Scheme {
    conservative,  ///< Finite volumes: fluxes balance, and a jump on a grid line is exact.
    phantom        ///< The paper's finite differences, joined across tiles by phantom points.
};

template <>
struct Names<Scheme> {
    static constexpr std::array all{"conservative", "phantom"};
};

/// The block structure of the tile preconditioner.
enum class Form {
    triangular,  ///< Cross-points, interfaces, interiors.
    symmetric    ///< Structurally symmetric: the interiors are solved first as well, to update the other two.
};

template <>
struct Names<Form> {
    static constexpr std::array all{"triangular", "symmetric"};
};

struct Options {
    Method method = Method::automatic;
    std::optional<Scheme> scheme = {};          ///< By default, the method's own.
    std::optional<Convection> convection = {};  ///< By default, the scheme's own.

    double tolerance = 1e-8;  ///< On the residual's norm, relative to the right-hand side's.
    int max_iterations = 500;
    int restart = 0;  ///< GMRES starts afresh after this many iterations; 0 for never.

    int fill = 0;  ///< The level of fill of incomplete factorisations.

    // The blocks of `Method::gropp_keyes`.
    InterfaceSolver interface = InterfaceSolver::tangential;
    InteriorSolver interior = InteriorSolver::exact;
    Form form = Form::triangular;
    /// Called once for each tile, on the calling thread, to change the choices above for that tile.
    std::function<void(TileId tile, TileSolvers& solvers)> per_tile = {};

    SubdomainOptions subdomains = {};

    /// Your own preconditioner, in place of a method: called once with the assembled matrix, which outlives the result.
    /// It runs under flexible GMRES in one process, and the report calls it "custom".
    std::function<std::unique_ptr<Operator>(const SparseMatrix& matrix)> preconditioner = {};

    int threads = 0;                 ///< 0 for as many as the problem can use, of OpenMP's and of this rank's cores.
    Communicator communicator = {};  ///< See <lumr/core/mpi.hpp>.
    CoarseSolve coarse = CoarseSolve::automatic;

    /// Called after each iteration with the relative residual, on the calling thread.
    std::function<void(int iteration, double residual)> progress = {};

    /// How often each callable coefficient may be evaluated in search of what is smaller than a cell; 0 for never.
    /// Formulas need no such search.
    std::int64_t feature_samples = 1 << 17;

    /// Of a matrix: so many consecutive unknowns make one node. They stay in one subdomain, each has its own coarse
    /// functions, and ILU works on their dense blocks.
    int block_size = 1;

    /// The first guess of a steady nonlinear problem; by default the mean of its boundary's values and ambients.
    std::optional<Coefficient> initial = {};
    /// Called after each time step, on the calling thread. The solve stops if it returns false on any rank.
    std::function<bool(double t)> on_step = {};
    /// Called at each output time, on every rank.
    std::function<void(double t, const GridFunction& u)> on_output = {};
};

}  // namespace lumr
