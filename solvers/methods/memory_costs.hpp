// What each kind of method takes of memory at its peak, as measured.
#pragma once

#include <lumr/solvers/options.hpp>
#include <lumr/tiles/problem.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// The tiles of one level in a problem, with completed options.
struct SizedProblem {
    const Tessellation& tessellation;
    Counts tile_cells;
    double all_unknowns = 0;
    const Problem& problem;
    const Options& options;
};

struct MemoryCost {
    double (*bytes_for_each_unknown)(const SizedProblem& sized) = nullptr;
    int matrix_copies = 0;    ///< Of a caller's matrix, the factors among them.
    bool keeps_basis = true;  ///< Whether its iterations on such a matrix are many.
};

extern const MemoryCost auto_cost;
extern const MemoryCost multilevel_cost;
extern const MemoryCost amg_cost;
extern const MemoryCost skeleton_cost;
extern const MemoryCost gropp_keyes_cost;
extern const MemoryCost direct_cost;
extern const MemoryCost incomplete_factors_cost;
extern const MemoryCost subdomains_cost;
extern const MemoryCost custom_cost;

/// The vectors that GMRES usually comes to hold.
int krylov_vectors(const Options& options);
inline constexpr int usual_iterations = 50;

}  // namespace lumr
