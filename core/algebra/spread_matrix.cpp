#include <lumr/core/algebra/spread_matrix.hpp>

#include <algorithm>
#include <climits>
#include <numeric>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>

namespace lumr {

SpreadMatrix::SpreadMatrix(Communicator ranks, std::size_t rows_here) : communicator(std::move(ranks)) {
    const auto counts = gather_all(communicator, std::vector{rows_here});
    const std::size_t all = std::reduce(counts.begin(), counts.end());
    if (all > INT_MAX) throw ResourceError("an assembled matrix can have 2^31 rows at most; use method multilevel");
    rows = static_cast<int>(all);
    first_row = static_cast<int>(std::reduce(counts.begin(), counts.begin() + communicator.rank()));
    own_rows = static_cast<int>(rows_here);
}

std::unique_ptr<Operator> amg_cycle(const SparseMatrix& matrix, Coarsening coarsening) {
    if (std::ranges::count(matrix.diagonal(), 0.0) > 0)
        throw ZeroPivotError("BoomerAMG needs a diagonal without zeros");
    SpreadMatrix alone({}, matrix.rows());
    alone.entries.reserve(matrix.entry_count());
    for (int row = 0; row < matrix.rows(); ++row)
        matrix.for_each_in(row, [&](int column, double value) { alone.entries.push_back({row, column, value}); });
    return amg_cycle(std::move(alone), coarsening);
}

#ifndef LUMR_WITH_MPI
bool has_amg() {
    return false;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param)
std::unique_ptr<Operator> amg_cycle(SpreadMatrix /*matrix*/, Coarsening /*coarsening*/) {
    throw Error("this lumr was built without hypre");
}
#endif

}  // namespace lumr
