// The conservative scheme on one block: the balance of each point's share of the block's cells.
#pragma once

#include <vector>

#include <lumr/core/exact_sum.hpp>
#include <lumr/tiles/blocks.hpp>
#include <lumr/tiles/boundary_shares.hpp>
#include <lumr/tiles/model.hpp>
#include <lumr/tiles/sampling.hpp>
#include <lumr/tiles/stencil.hpp>

namespace lumr {

inline bool holds_ground(const Model& model, const Block& block) {
    return block.offset == Node{} && model.floating.is_grounded(block.tile);
}

/// A cell takes k, b, c and f at its centre. It gives half a link to each of its sides and a quarter of c and f to each
/// corner, so a jump on a grid line is exact and nothing is evaluated on the boundary. One object serves one thread.
class CellAssembler {
public:
    explicit CellAssembler(const Model& model) : model_(model) {}

    /// The rows of the block's closed grid, with or without the transfer terms of its boundary and its ground.
    void assemble_operator(const Block& block, Stencil& stencil, bool with_boundary);
    /// The loads on the closed grid, with those of its boundary segments.
    void assemble_load(const Block& block, std::vector<double>& load);

    /// Of the blocks so far: whether neither c nor a transfer coefficient was negative, and the integral of f.
    [[nodiscard]] bool is_definite() const { return definite_; }
    [[nodiscard]] const ExactSum& sources() const { return sources_; }

private:
    void move_to(const Block& block);
    /// Sets `framed` to `value(cell, hx, hy)` on the cells, and to 0 in a frame of one cell around them.
    template <class Value>
    void per_cell(std::vector<double>& framed, const Value& value) const;
    void add_nodal_source(const Block& block, std::vector<double>& load) const;
    void add_boundary(const Block& block, double BoundaryShare::*part, std::vector<double>& nodal);
    void assemble_links(bool along_x, std::vector<double>& backward, std::vector<double>& forward);

    const Model& model_;
    bool definite_ = true;
    ExactSum sources_;
    Counts cells_;
    std::vector<double> hx_, hy_, xs_, ys_;
    Points centres_;
    std::vector<double> k_, b_, values_, framed_;
};

}  // namespace lumr
