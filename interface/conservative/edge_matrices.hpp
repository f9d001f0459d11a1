// Each edge's own diagonal block of the Schur complement.
#pragma once

#include <array>
#include <map>
#include <vector>

#include <lumr/interface/conservative/schur_complement.hpp>

namespace lumr {

/// An edge's matrix is the sum of the parts of the blocks beside it.
class EdgeMatrices {
public:
    /// The size, then the shared matrix and the first slot of each block. Edges of one kind have one matrix, unless
    /// the kind is just their size.
    using Kind = std::array<int, 5>;

    /// Fetches the parts of this rank's edges that other ranks' blocks hold. Every rank calls it.
    explicit EdgeMatrices(const SchurComplement& complement);

    [[nodiscard]] Kind kind_of(int edge) const;
    static bool is_shared(const Kind& kind) { return kind[1] >= 0; }

    /// Writes the matrix of one of this rank's edges, column by column. `work` has room for another.
    void assemble(int edge, double* matrix, double* work) const;

private:
    const SchurComplement& complement_;
    std::map<const Tie*, std::size_t> received_starts_;  ///< By the first tie of another rank's block.
    std::vector<double> received_;
};

}  // namespace lumr
