#include <lumr/tiles/cell_assembly.hpp>

#include <numeric>

#include <lumr/tiles/link.hpp>
#include <lumr/tiles/sampling.hpp>

namespace lumr {
namespace {

/// The widths and centres of `count` cells from cell `offset` of interval `first`, which has `cells` of them.
void cells_along(const std::vector<double>& lines, int first, int offset, int cells, int count,
                 std::vector<double>& widths, std::vector<double>& centres) {
    widths.resize(count);
    centres.resize(count);
    for (int c = 0; c < count; ++c, ++offset) {
        if (offset == cells) {
            offset = 0;
            ++first;
        }
        widths[c] = (lines[first + 1] - lines[first]) / cells;
        centres[c] = lines[first] + (offset + 0.5) * widths[c];
    }
}

/// Sets each point of a closed grid to `gather(p, above)`, where p is the cell to its lower left in a framed array and
/// `above` the cell to its upper left.
template <class Gather>
void per_point(Counts cells, std::vector<double>& nodal, const Gather& gather) {
    nodal.resize(point_count(cells));
    for (int j = 0; j <= cells.y; ++j) {
        double* row = &nodal[index_in(cells, {0, j})];
        for (int i = 0; i <= cells.x; ++i) row[i] = gather(j * (cells.x + 2) + i, (j + 1) * (cells.x + 2) + i);
    }
}

void sum_around_points(Counts cells, const std::vector<double>& framed, std::vector<double>& nodal) {
    per_point(cells, nodal,
              [&](int p, int above) { return (framed[p] + framed[p + 1]) + (framed[above] + framed[above + 1]); });
}

}  // namespace

void CellAssembler::move_to(const Block& block) {
    cells_ = block.cells;
    const Tessellation& tessellation = model_.tessellation;
    cells_along(tessellation.x_lines(), block.tile.column, block.offset.i, block.tile_cells.x, block.cells.x, hx_, xs_);
    cells_along(tessellation.y_lines(), block.tile.row, block.offset.j, block.tile_cells.y, block.cells.y, hy_, ys_);
    centres_.assign_grid(xs_, ys_);
}

template <class Value>
void CellAssembler::per_cell(std::vector<double>& framed, const Value& value) const {
    const std::size_t nx = hx_.size();
    framed.assign((nx + 2) * (hy_.size() + 2), 0.0);
    for (std::size_t j = 0; j < hy_.size(); ++j) {
        double* row = &framed[(j + 1) * (nx + 2) + 1];
        for (std::size_t i = 0; i < nx; ++i) row[i] = value(j * nx + i, hx_[i], hy_[j]);
    }
}

void CellAssembler::add_boundary(const Block& block, double BoundaryShare::*part, std::vector<double>& nodal) {
    block.for_each_boundary_segment(model_.tessellation, [&](const Segment& segment, int s) {
        if (model_.boundary.is_fixed(segment)) return;
        const auto shares = boundary_shares(model_, segment);
        for (int end = 0; end < 2; ++end) {
            nodal[index_in(block.cells, node_on(segment.side, s + end, block.cells))] += shares[end].*part;
            if (shares[end].transfer < 0) definite_ = false;
        }
    });
}

/// The couplings of each point to the one before it and the one after it along an axis.
void CellAssembler::assemble_links(bool along_x, std::vector<double>& backward, std::vector<double>& forward) {
    const Equation& equation = model_.problem.equation;
    const Coefficient& k = along_x ? equation.k.x : equation.k.y;
    const Coefficient& b = along_x ? equation.b.x : equation.b.y;
    if (along_x || !k.same_as(equation.k.x)) {
        sample(k, centres_, k_);
        require_positive(k, centres_, k_);
    }
    const auto half_links = [&](const auto& weight) {
        per_cell(framed_, [&](std::size_t cell, double hx, double hy) {
            return along_x ? -hy / 2 * weight(cell, k_[cell] / hx) : -hx / 2 * weight(cell, k_[cell] / hy);
        });
    };
    const bool convects = b.constant() != 0.0;
    if (convects) {
        sample(b, centres_, b_);
        values_.resize(b_.size());
        half_links([&](std::size_t cell, double conductance) {
            // The weight against the flow is this one plus the speed. Taking the smaller first loses no digits.
            values_[cell] = link_weight(model_.convection, conductance, std::abs(b_[cell]));
            return values_[cell] + std::max(b_[cell], 0.0);
        });
    } else {
        half_links([](std::size_t /*cell*/, double conductance) { return conductance; });
    }
    per_point(cells_, backward, [&](int p, int above) { return framed_[p] + framed_[along_x ? above : p + 1]; });
    if (convects)
        half_links([&](std::size_t cell, double /*conductance*/) { return values_[cell] + std::max(-b_[cell], 0.0); });
    per_point(cells_, forward, [&](int p, int above) { return framed_[along_x ? p + 1 : above] + framed_[above + 1]; });
}

void CellAssembler::assemble_operator(const Block& block, Stencil& stencil, bool with_boundary) {
    move_to(block);
    stencil.points = {block.cells.x + 1, block.cells.y + 1};
    assemble_links(true, stencil.west, stencil.east);
    assemble_links(false, stencil.south, stencil.north);
    sample(model_.problem.equation.c, centres_, values_);
    if (std::ranges::min(values_) < 0) definite_ = false;
    per_cell(framed_, [&](std::size_t cell, double hx, double hy) { return hx * hy / 4 * values_[cell]; });
    sum_around_points(block.cells, framed_, stencil.center);
    if (with_boundary) add_boundary(block, &BoundaryShare::transfer, stencil.center);
    for (std::size_t p = 0; p < stencil.size(); ++p) {
        stencil.center[p] -= (stencil.west[p] + stencil.east[p]) + (stencil.south[p] + stencil.north[p]);
    }
    if (with_boundary && holds_ground(model_, block))
        stencil.center[index_in(block.cells, FloatingPieces::ground_node)] *= 2;
}

/// Each point takes its own value for its quarter of each cell, just as c u does.
void CellAssembler::add_nodal_source(const Block& block, std::vector<double>& load) const {
    for (int j = 0; j < block.cells.y; ++j) {
        for (int i = 0; i < block.cells.x; ++i) {
            const auto [tile, cell] = block.in_tile({i, j});
            const auto values = model_.nodal_source->values(tile);
            for (const Node corner : corners_of(1)) {
                load[index_in(block.cells, Node{i, j} + corner)] +=
                    hx_[i] * hy_[j] / 4 * values[index_in(block.tile_cells, cell + corner)];
            }
        }
    }
}

void CellAssembler::assemble_load(const Block& block, std::vector<double>& load) {
    move_to(block);
    sample(model_.problem.equation.f, centres_, values_);
    per_cell(framed_, [&](std::size_t cell, double hx, double hy) { return hx * hy / 4 * values_[cell]; });
    sum_around_points(block.cells, framed_, load);
    if (model_.nodal_source) add_nodal_source(block, load);
    sources_.add(std::reduce(load.begin(), load.end()));
    add_boundary(block, &BoundaryShare::load, load);
}

}  // namespace lumr
