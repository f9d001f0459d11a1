// Blocks condensed onto their rims.
#pragma once

#include <map>
#include <memory>

#include <lumr/tiles/conservative/block_batches.hpp>
#include <lumr/tiles/conservative/dissection.hpp>

namespace lumr {

/// With I for a block's inner points and R for its rim, the block's Schur complement is S = A_RR - A_RI A_II^-1 A_IR.
/// These are kept. The factors of A_II are not: making them again is faster than fetching them from memory, unless
/// many blocks share them.
class CondensedBlocks {
public:
    /// Condenses a first set of loads on the way, as `condense` does.
    CondensedBlocks(const BlockBatches& batches, std::span<const double> loads, std::span<double> slots);

    [[nodiscard]] const BlockBatches& batches() const { return batches_; }
    [[nodiscard]] PanelLayout layout(int matrix) const {
        return {PanelLayout::padded(slot_count(batches_.matrices()[matrix].cells)), batches_.symmetric()};
    }
    /// Interleaved, for one of the batches' matrices.
    [[nodiscard]] const double* complements(int matrix) const { return &complements_[starts_[matrix]]; }

    /// slots = S slots
    void multiply(std::span<double> slots) const;
    /// slots = -A_RI A_II^-1 loads
    void condense(std::span<const double> loads, std::span<double> slots) const;
    /// grids = A_II^-1 (loads - A_IR slots)
    void recover(std::span<const double> loads, std::span<const double> slots, std::span<double> grids) const;

private:
    struct Shape {
        std::unique_ptr<Dissection> onto_rim;
        std::unique_ptr<Dissection> inner;  ///< Not needed if the matrix is shared.
    };
    /// The plain factors and complement of a matrix that many blocks have.
    struct Shared {
        Array factors;
        Array complement;
    };

    [[nodiscard]] const Shape& shape(int matrix) const;
    void plan_shapes();
    /// Factors A_II of a group whose matrix is not shared, and overwrites the loads in `grid` with the solution.
    void solve_inside(const BlockBatches::Group& group, double* grid) const;
    void condense(const BlockBatches::Group& group, std::span<const double> loads, std::span<double> slots) const;

    const BlockBatches& batches_;
    std::map<std::tuple<int, int, bool>, Shape> shapes_;
    std::vector<std::size_t> starts_{0};
    Array complements_;
    std::vector<Shared> shared_;  ///< For each matrix; empty unless it is shared.
};

}  // namespace lumr
