#include <lumr/tiles/conservative/cell_assembly.hpp>

#include <algorithm>

#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/model/equation_kind.hpp>
#include <lumr/tiles/model/link.hpp>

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

/// What a point gets of two cells that lie before and after it along an axis, with these tilts.
double tilted_sum(double before, double after, double tilt_before, double tilt_after) {
    return before * (1 + tilt_before) + after * (1 - tilt_after);
}

}  // namespace

CellAssembler::CellAssembler(const Model& model, const GridFunction* nodal_source)
    : model_(model),
      nodal_source_(nodal_source),
      tilts_(model.convection == Convection::fitted && has_convection(model.problem.equation)) {}

void CellAssembler::move_to(const Block& block) {
    if (block == block_ && !hx_.empty()) return;
    block_ = block;
    is_weighed_ = false;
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

void CellAssembler::weigh_along(int axis) {
    const Equation& equation = model_.problem.equation;
    const Coefficient& k = axis == 0 ? equation.k.x : equation.k.y;
    if (axis == 0 || !k.same_as(equation.k.x)) {
        sample(k, centres_, k_);
        require_positive(k, centres_, k_);
    }
    Links& links = links_[axis];
    if (!has_convection(equation)) {
        per_cell(links.forward, [&](std::size_t cell, double hx, double hy) {
            return axis == 0 ? hy / 2 * (k_[cell] / hx) : hx / 2 * (k_[cell] / hy);
        });
        links.backward = links.forward;
        return;
    }
    sample(axis == 0 ? equation.b.x : equation.b.y, centres_, b_);
    for (auto* framed : {&links.forward, &links.backward, &links.tilt})
        framed->assign((hx_.size() + 2) * (hy_.size() + 2), 0.0);
    std::array<double, 4> last{};  // Like cells are common, and an exponential is dear.
    CellLink link;
    for (int j = 0, cell = 0; j < block_.cells.y; ++j) {
        for (int i = 0; i < block_.cells.x; ++i, ++cell) {
            const double h = axis == 0 ? hx_[i] : hy_[j];
            const double half_width = (axis == 0 ? hy_[j] : hx_[i]) / 2;
            if (const std::array now{k_[cell], b_[cell], c_[cell], h}; std::exchange(last, now) != now)
                link = cell_link(model_.convection, k_[cell] / h, b_[cell], c_[cell] * h);
            const std::size_t p = framed_index({i, j});
            links.forward[p] = half_width * link.forward;
            links.backward[p] = half_width * link.backward;
            links.tilt[p] = link.tilt;
        }
    }
}

void CellAssembler::weigh_cells() {
    if (is_weighed_) return;
    sample(model_.problem.equation.c, centres_, c_);
    weigh_along(0);
    weigh_along(1);
    is_weighed_ = true;
}

/// A cell's scale is the diagonal of a point amid four such cells.
void CellAssembler::note_scales() {
    const Links& x = links_[0];
    const Links& y = links_[1];
    double weakest = scales_.weakest;
    double strongest = scales_.strongest;
    double lowest_c = 0;
    for (int j = 0; j < block_.cells.y; ++j) {
        const double* c = &c_[j * hx_.size()];
        const std::size_t first = framed_index({0, j});
#pragma omp simd reduction(min : weakest, lowest_c) reduction(max : strongest)
        for (std::size_t i = 0; i < hx_.size(); ++i) {
            const std::size_t p = first + i;
            const double diagonal =
                2 * (x.forward[p] + x.backward[p] + y.forward[p] + y.backward[p]) + std::abs(c[i]) * hx_[i] * hy_[j];
            weakest = diagonal < weakest ? diagonal : weakest;
            strongest = diagonal > strongest ? diagonal : strongest;
            lowest_c = c[i] < lowest_c ? c[i] : lowest_c;
        }
    }
    scales_.include({weakest, strongest, lowest_c == 0});
}

/// The couplings of each point to the one before it and the one after it along an axis. Each joins the halves of the
/// two cells beside that link.
void CellAssembler::gather_links(int axis, std::vector<double>& backward, std::vector<double>& forward) const {
    const int row = block_.cells.x + 2;
    const int along = axis == 0 ? 1 : row;
    const int beside = axis == 0 ? row : 1;
    const std::vector<double>& tilt = links_[1 - axis].tilt;
    const auto gather = [&](const std::vector<double>& halves, int offset, std::vector<double>& couplings) {
        if (!tilts_) {
            return per_point(block_.cells, couplings,
                             [&](int p, int /*above*/) { return -(halves[p + offset] + halves[p + offset + beside]); });
        }
        per_point(block_.cells, couplings, [&](int p, int /*above*/) {
            p += offset;
            return -tilted_sum(halves[p], halves[p + beside], tilt[p], tilt[p + beside]);
        });
    };
    gather(links_[axis].backward, 0, backward);
    gather(links_[axis].forward, along, forward);
}

void CellAssembler::share_out(const std::vector<double>& density, std::vector<double>& nodal) {
    per_cell(framed_, [&](std::size_t cell, double hx, double hy) { return hx * hy / 4 * density[cell]; });
    if (!tilts_) {
        return per_point(block_.cells, nodal, [&](int p, int above) {
            return (framed_[p] + framed_[p + 1]) + (framed_[above] + framed_[above + 1]);
        });
    }
    const std::vector<double>& x = links_[0].tilt;
    const std::vector<double>& y = links_[1].tilt;
    per_point(block_.cells, nodal, [&](int p, int above) {
        return tilted_sum(framed_[p] * (1 + y[p]), framed_[p + 1] * (1 + y[p + 1]), x[p], x[p + 1]) +
               tilted_sum(framed_[above] * (1 - y[above]), framed_[above + 1] * (1 - y[above + 1]), x[above],
                          x[above + 1]);
    });
}

void CellAssembler::add_boundary(const Block& block, double BoundaryShare::*part, std::vector<double>& nodal) {
    block.for_each_boundary_segment(model_.tessellation, [&](const Segment& segment, int s) {
        if (model_.boundary.is_fixed(segment)) return;
        const auto shares = boundary_shares(model_, segment);
        for (int end = 0; end < 2; ++end) {
            nodal[index_in(block.cells, node_on(segment.side, s + end, block.cells))] += shares[end].*part;
            scales_.include({.strongest = 2 * std::abs(shares[end].transfer), .definite = shares[end].transfer >= 0});
        }
    });
}

void CellAssembler::assemble_operator(const Block& block, Stencil& stencil, std::vector<double>& row_sums,
                                      bool with_boundary) {
    move_to(block);
    weigh_cells();
    note_scales();
    stencil.points = {block.cells.x + 1, block.cells.y + 1};
    gather_links(0, stencil.west, stencil.east);
    gather_links(1, stencil.south, stencil.north);
    share_out(c_, row_sums);
    if (with_boundary) add_boundary(block, &BoundaryShare::transfer, row_sums);
    stencil.center.resize(stencil.size());
    for (std::size_t p = 0; p < stencil.size(); ++p)
        stencil.center[p] = row_sums[p] - ((stencil.west[p] + stencil.east[p]) + (stencil.south[p] + stencil.north[p]));
    if (with_boundary && holds_ground(model_, block)) {
        const std::size_t ground = index_in(block.cells, FloatingPieces::ground_node);
        row_sums[ground] += stencil.center[ground];
        stencil.center[ground] *= 2;
    }
}

/// Just as c u enters: each point takes its own value for its share of a cell, but for what the flow brings it.
void CellAssembler::add_nodal_source(const Block& block, std::vector<double>& load) const {
    for (int j = 0; j < block.cells.y; ++j) {
        for (int i = 0; i < block.cells.x; ++i) {
            const auto [tile, cell] = block.in_tile({i, j});
            const auto values = nodal_source_->values(tile);
            const auto value = [&, first = cell](Node corner) {
                return values[index_in(block.tile_cells, first + corner)];
            };
            for (const Node corner : corners_of(1)) {
                const auto gain = [&](int axis, int end) {
                    return tilts_ ? (2 * end - 1) * links_[axis].tilt[framed_index({i, j})] : 0;
                };
                const double x = gain(0, corner.i);
                const double y = gain(1, corner.j);
                const double own = value(corner);
                load[index_in(block.cells, Node{i, j} + corner)] +=
                    hx_[i] * hy_[j] / 4 *
                    ((1 + x) * (1 + y) * own + std::max(x, 0.0) * (1 + y) * (value({1 - corner.i, corner.j}) - own) +
                     std::max(y, 0.0) * (1 + x) * (value({corner.i, 1 - corner.j}) - own));
            }
        }
    }
}

void CellAssembler::assemble_load(const Block& block, std::vector<double>& load) {
    move_to(block);
    if (tilts_) weigh_cells();
    sample(model_.problem.equation.f, centres_, f_);
    share_out(f_, load);
    if (nodal_source_ != nullptr) add_nodal_source(block, load);
    sources_.add(load);
    add_boundary(block, &BoundaryShare::load, load);
}

}  // namespace lumr
