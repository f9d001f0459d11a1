// The skeleton's coarse system, block by block.
#pragma once

#include <vector>

#include <lumr/coarse/skeleton/coarse_basis.hpp>
#include <lumr/interface/conservative/schur_complement.hpp>

namespace lumr {

/// Z^T S Z for each of this rank's blocks, in lock step. Blocks with one S and one Z share one matrix.
class GalerkinElements {
public:
    GalerkinElements(const SchurComplement& complement, const CoarseBasis& basis);

    [[nodiscard]] const std::vector<ElementMatrix>& matrices() const { return matrices_; }

private:
    [[nodiscard]] bool hangs(const Batch& group) const;
    void project(std::size_t first, std::size_t last);

    const SchurComplement& complement_;
    const CoarseBasis& basis_;
    const BlockBatches& batches_;
    std::vector<int> sizes_;
    std::vector<std::size_t> starts_{0};
    Array values_;
    std::vector<ElementMatrix> matrices_;
};

}  // namespace lumr
