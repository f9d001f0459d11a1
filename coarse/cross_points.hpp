// The first stage of the tile preconditioner, and its only global one.
#pragma once

#include <memory>
#include <vector>

#include <lumr/coarse/coarse_solve.hpp>
#include <lumr/interface/phantom/phantom_scheme.hpp>

namespace lumr {

/// The problem discretised again, on the corners of the tiles, and solved directly. The residual comes
/// by injection, with no averaging.
class CrossPointSolve {
public:
    CrossPointSolve(const PhantomScheme& scheme, CoarseSolve how);

    /// Writes `correction` on the cross-points.
    void solve(std::span<const double> residual, std::span<double> correction) const;

private:
    Communicator communicator_;
    std::vector<std::size_t> positions_;  ///< Of this rank's cross-points, in its vectors.
    std::vector<int> rows_;               ///< Of all cross-points, rank by rank, in the matrix.
    std::size_t first_own_ = 0;           ///< In `rows_`.
    bool distributed_ = false;
    std::unique_ptr<Operator> solver_;
};

}  // namespace lumr
