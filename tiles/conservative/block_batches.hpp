// One rank's blocks, with their stencils, in batches for the lock-step kernels.
#pragma once

#include <map>
#include <span>
#include <vector>

#include <lumr/tiles/conservative/cell_assembly.hpp>
#include <lumr/tiles/domain/blocks.hpp>
#include <lumr/tiles/local/batch.hpp>
#include <lumr/tiles/stencil.hpp>

namespace lumr {

/// Whether blocks of one size and level have one stencil: the coefficients are constant and the tiles equally large.
bool has_repeating_stencils(const Model& model);

/// Values on the blocks come in two arrays. *Grids* hold each batch's closed grids, interleaved, with zeros on the
/// rims. *Slots* hold the rims, block after block.
class BlockBatches {
public:
    /// The stencils of one batch, or the one stencil of many.
    struct Matrix {
        Counts cells;
        bool shared = false;
        bool absorbs = false;                   ///< Whether its rows' sums are kept; if not, they are zero.
        const std::vector<int>* rim = nullptr;  ///< `rim_points(cells)`
        StencilView stencils = {};
    };
    struct Group : Batch {
        int matrix = 0;
        std::size_t grid_start = 0;
    };
    /// Where a block is among the batches.
    struct Seat {
        int group = 0;
        int lane = 0;
        std::size_t slot_start = 0;
    };

    /// An inner point at which a region holds u.
    struct Held {
        std::size_t offset = 0;  ///< In its group's grids.
        int region = 0;
        Point at;
    };

    /// Forms the batches; `assemble` fills them. Every rank calls it.
    BlockBatches(const Model& model, std::span<const Block> blocks);
    /// Writes the loads, and the stencils too unless `loads_only`: one visit lets formulas share their work.
    void assemble(const GridFunction* nodal_source, std::span<double> grids, std::span<double> slots, bool loads_only);

    [[nodiscard]] std::span<const Block> blocks() const { return blocks_; }
    [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
    [[nodiscard]] const std::vector<Matrix>& matrices() const { return matrices_; }
    [[nodiscard]] const Seat& seat(int block) const { return seats_[block]; }
    [[nodiscard]] const Matrix& matrix_of(int block) const { return matrices_[groups_[seats_[block].group].matrix]; }
    [[nodiscard]] std::size_t grid_size() const { return grid_size_; }
    [[nodiscard]] std::size_t slot_size() const { return slot_size_; }
    [[nodiscard]] bool symmetric() const { return symmetric_; }
    /// Of this rank's blocks.
    [[nodiscard]] const RowScales& scales() const { return scales_; }
    /// Products treat these points like any other. Factorisations find a diagonal so large that they leave zero there.
    [[nodiscard]] std::span<const Held> held_in(std::size_t group) const { return held_[group]; }
    [[nodiscard]] const SourceSums& sources() const { return sources_; }

    /// The numbers in a group's grids.
    [[nodiscard]] std::size_t size_of(const Group& group) const {
        const StencilView& view = matrices_[group.matrix].stencils;
        return static_cast<std::size_t>(view.nx) * view.ny * lanes;
    }
    /// Where a block's node is in the grids.
    [[nodiscard]] std::size_t position(int block, Node node) const {
        return groups_[seats_[block].group].grid_start + index_in(blocks_[block].cells, node) * lanes +
               seats_[block].lane;
    }
    [[nodiscard]] Star row(int block, Node node) const;

    /// One group's stencils times its values. Null stands for zeros, or for a result that is not wanted. `grid_in` and
    /// `grid_out` are this group's part, and may be the same; the slots are those of all blocks.
    void multiply(const Group& group, const double* grid_in, const double* slots_in, double* grid_out,
                  double* slots_out) const;
    /// Between the slots of all blocks and one group's interleaved rims.
    void gather_rims(const Group& group, const double* slots, double* rims) const;
    void scatter_rims(const Group& group, const double* rims, double* slots) const;

    /// Copies slots onto the rims of one group's grid.
    void put_rim(const Group& group, const double* slots, double* grid) const;
    /// Moves the rims of one group's grid to the slots, or drops them, and leaves zeros.
    void split_off_rim(const Group& group, double* grid, double* slots) const;

private:
    /// One block's stencil, before it is interleaved.
    struct Rows : Stencil {
        Rows() : Stencil(0) {}
        void assemble(CellAssembler& assembler, const CellBlock& block, bool with_boundary);

        std::vector<double> sums;
    };

    void store(const Matrix& matrix, const std::array<Rows, lanes>& stencils, int count, std::span<const Held> held);

    const Model& model_;
    std::span<const Block> blocks_;
    bool symmetric_;
    std::vector<Group> groups_;
    std::vector<Matrix> matrices_;
    std::vector<Seat> seats_;
    std::map<std::pair<int, int>, std::vector<int>> rims_;
    std::size_t grid_size_ = 0;
    std::size_t slot_size_ = 0;
    Array coefficients_;
    std::vector<std::vector<Held>> held_;
    RowScales scales_;
    SourceSums sources_;
};

}  // namespace lumr
