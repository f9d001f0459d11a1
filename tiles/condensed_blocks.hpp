// Blocks condensed onto their rims.
#pragma once

#include <map>
#include <memory>

#include <lumr/tiles/block_batches.hpp>
#include <lumr/tiles/dissection.hpp>

namespace lumr {

/// With I for a block's inner points and R for its rim, the block's Schur complement is S = A_RR - A_RI A_II^-1 A_IR.
/// These are kept. The factors of A_II are not: making them again is faster than fetching them from memory, unless
/// many blocks share them.
class CondensedBlocks {
public:
    explicit CondensedBlocks(const BlockBatches& batches);

    [[nodiscard]] const BlockBatches& batches() const { return batches_; }
    [[nodiscard]] PanelLayout layout(int matrix) const {
        return {PanelLayout::padded(slot_count(batches_.matrices()[matrix].cells)), batches_.symmetric()};
    }
    /// Interleaved, for one of the batches' matrices.
    [[nodiscard]] const double* complements(int matrix) const { return &complements_[starts_[matrix]]; }

    /// slots = S slots
    void multiply(std::span<double> slots) const;
    /// slots = A_RI A_II^-1 loads
    void condense(std::span<const double> loads, std::span<double> slots) const;
    /// grids = A_II^-1 (loads - A_IR slots)
    void recover(std::span<const double> loads, std::span<const double> slots, std::span<double> grids) const;

private:
    struct Shape {
        std::unique_ptr<Dissection> onto_rim;
        std::unique_ptr<Dissection> inner;
    };
    /// The plain factors and complement of a matrix that many blocks have.
    struct Shared {
        Array factors;
        Array complement;
    };

    [[nodiscard]] const Shape& shape(int matrix) const;
    /// Factors A_II, into this thread's workspace.
    [[nodiscard]] const double* factor(int matrix) const;
    void solve_inside(const BlockBatches::Group& group, double* grid) const;

    const BlockBatches& batches_;
    std::map<std::pair<int, int>, Shape> shapes_;
    std::vector<std::size_t> starts_{0};
    Array complements_;
    std::vector<Shared> shared_;  ///< For each matrix; empty unless it is shared.
};

}  // namespace lumr
