// A sparse matrix whose rows are spread over ranks, and algebraic multigrid for it.
#pragma once

#include <memory>
#include <vector>

#include <lumr/core/communicator.hpp>
#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

/// The sum of all ranks' entries, which may lie in any row. Each rank holds a stretch of a vector.
struct SpreadMatrix {
    /// Numbers the rows rank after rank. Every rank calls it. Throws `ResourceError` if they are too many for an `int`.
    SpreadMatrix(Communicator ranks, std::size_t rows_here);

    Communicator communicator;
    int rows = 0;
    int first_row = 0;
    int own_rows = 0;
    std::vector<SparseMatrix::Entry> entries;
};

enum class Coarsening {
    lean,      ///< hypre's default, which keeps the coarse matrices sparse.
    classical  ///< That of Ruge and Stueben, whose cycle costs more and gains more.
};

/// Whether this build has `amg_cycle`, which needs MPI.
bool has_amg();

/// One V-cycle of hypre's BoomerAMG (Henson and Yang, Appl. Numer. Math. 41, 2002). In one process it starts MPI if
/// nobody has, and ends it at the exit. Every rank calls it, and `apply`. Ask `has_amg()` first.
std::unique_ptr<Operator> amg_cycle(SpreadMatrix matrix, Coarsening coarsening = Coarsening::lean);
/// For this process alone. Throws `ZeroPivotError` for a zero on the diagonal.
std::unique_ptr<Operator> amg_cycle(const SparseMatrix& matrix, Coarsening coarsening = Coarsening::lean);

}  // namespace lumr
