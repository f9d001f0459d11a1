// The conservative scheme on one block: the balance of each point's share of the block's cells.
#pragma once

#include <array>
#include <vector>

#include <lumr/tiles/conservative/boundary_shares.hpp>
#include <lumr/tiles/conservative/source_sums.hpp>
#include <lumr/tiles/domain/blocks.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/model/model.hpp>
#include <lumr/tiles/model/row_scales.hpp>
#include <lumr/tiles/stencil.hpp>

namespace lumr {

inline bool holds_ground(const Model& model, const Block& block) {
    return block.offset == Node{} && model.floating.is_grounded(block.tile);
}

/// A cell takes k, b, c and f at its centre. It gives half a link to each of its sides and a quarter of c and f to each
/// corner, so a jump on a grid line is exact and nothing is evaluated on the boundary. Fitted convection tilts these
/// shares downstream. One object serves one thread.
class CellAssembler {
public:
    /// `nodal_source` is null, or the model's on all the tiles of the blocks to come.
    CellAssembler(const Model& model, const GridFunction* nodal_source);

    /// The rows of the block's closed grid, with or without the transfer terms of its boundary and its ground. The
    /// rows' sums come apart, since beside strong links `stencil.center` loses them to rounding.
    void assemble_operator(const Block& block, Stencil& stencil, std::vector<double>& row_sums, bool with_boundary);
    /// The loads on the closed grid, with those of its boundary segments.
    void assemble_load(const Block& block, std::vector<double>& load);

    /// Of the blocks so far.
    [[nodiscard]] const RowScales& scales() const { return scales_; }
    /// Of the blocks so far.
    [[nodiscard]] const SourceSums& sources() const { return sources_; }

private:
    /// The cells' `CellLink`s along one axis, as framed arrays. A weight is that of half the cell's width.
    struct Links {
        std::vector<double> forward, backward, tilt;
    };

    void move_to(const Block& block);
    /// Sets `framed` to `value(cell, hx, hy)` on the cells, and to 0 in a frame of one cell around them.
    template <class Value>
    void per_cell(std::vector<double>& framed, const Value& value) const;
    [[nodiscard]] std::size_t framed_index(Node cell) const { return (cell.j + 1) * (hx_.size() + 2) + cell.i + 1; }
    /// Samples k, b and c on the block, and makes the links.
    void weigh_cells();
    void weigh_along(int axis);
    void note_scales();
    void gather_links(int axis, std::vector<double>& backward, std::vector<double>& forward) const;
    /// Gives each point its shares of a density on the cells around it.
    void share_out(const std::vector<double>& density, std::vector<double>& nodal);
    void add_nodal_source(const Block& block, std::vector<double>& load) const;
    void add_boundary(const Block& block, double BoundaryShare::*part, std::vector<double>& nodal);

    const Model& model_;
    const GridFunction* nodal_source_;
    bool tilts_;
    RowScales scales_;
    SourceSums sources_;
    Block block_;  ///< The one that all below belongs to.
    bool is_weighed_ = false;
    std::vector<double> hx_, hy_, xs_, ys_;
    Points centres_;
    std::array<Links, 2> links_;
    std::vector<double> k_, b_, c_, f_, framed_;
};

}  // namespace lumr
