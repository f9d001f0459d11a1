#include <lumr/solvers/methods/memory_estimate.hpp>

#include <fmt/format.h>
#include <algorithm>

#include <lumr/core/parallel/blas_turn.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/memory_of_ranks.hpp>
#include <lumr/core/support/memory.hpp>
#include <lumr/solvers/methods/auto_choice.hpp>
#include <lumr/solvers/methods/method_table.hpp>
#include <lumr/tiles/laws/dependence.hpp>

namespace lumr {

void require_memory_for(const Tessellation& tessellation, const Problem& problem, const Options& options) {
    const MethodRow& method = method_row(options);
    const auto cells = cells_by_level(tessellation);
    const double total = cells_in_all(tessellation);
    constexpr double bytes_of_states = 140;  // Some seventeen vectors, for the steps and Newton's method.
    double bytes = problem.time || is_nonlinear(problem) ? bytes_of_states * total : 0;
    for (int level = 0; level <= tessellation.finest_level(); ++level) {
        const Index& at_level_0 = tessellation.cell_counts();
        const Counts tile_cells(static_cast<int>(at_level_0[0] << level), static_cast<int>(at_level_0[1] << level));
        bytes +=
            cells[level] * method.memory.bytes_for_each_unknown({tessellation, tile_cells, total, problem, options});
    }
    require_memory_on(options.communicator, bytes, fmt::format("method {} on {:.3g} unknowns", method.name, total),
                      "use fewer tiles, cells or levels");
    // The coarse solve calls BLAS between messages, where a rank cannot stop alone, so its buffer is mapped now.
    if (options.communicator.size() > 1) collectively(options.communicator, [] { const BlasTurn turn; });
}

void require_memory_for_matrix(std::int64_t rows, std::int64_t entries, const Options& options) {
    constexpr double entry = sizeof(double) + sizeof(int);
    constexpr double working_vectors = 8;
    const MethodRow& method = method_row(options);
    const double basis = method.memory.keeps_basis ? std::min(krylov_vectors(options), usual_iterations) : 0;
    require_memory_on(options.communicator,
                      method.memory.matrix_copies * entry * static_cast<double>(entries) +
                          sizeof(double) * (working_vectors + basis) * static_cast<double>(rows),
                      fmt::format("method {} on a matrix of {} rows", method.name, rows),
                      basis > 0 ? "use a shorter `restart`, or allow it more memory" : "allow it more memory");
}

}  // namespace lumr
