#include <lumr/tiles/conservative/cell_assembly.hpp>

#include <algorithm>
#include <numeric>

#include <lumr/tiles/conservative/sharp_corners.hpp>

namespace lumr {

bool holds_ground(const Model& model, const CellBlock& block) {
    if (model.floating.count() == 0) return false;
    const auto [tile, node] = block.in_tile(block.nodes().low);
    return node == Index{} && model.floating.is_grounded(tile);
}

CellAssembler::CellAssembler(const Model& model, const GridFunction* nodal_source)
    : model_(model),
      nodal_source_(nodal_source),
      dimension_(model.dimension()),
      tilts_(model.tilts_downstream(0) || model.geometry() != Geometry::cartesian),
      conducts_(!model.laws || !model.laws->k) {
    for (int axis = 0; axis < dimension_; ++axis) tilts_downstream_[axis] = model.tilts_downstream(axis);
}

void CellAssembler::move_to(const CellBlock& block) {
    if (block_ == block) return;
    block_ = block;
    measures_.move_to(block, model_.geometry());
    is_weighed_ = false;
}

void CellAssembler::sample_cells(const Coefficient& coefficient, std::vector<double>& values) {
    if (const auto constant = coefficient.constant(); constant && std::isfinite(*constant))
        return values.assign(cells_.point_count(), *constant);
    sample(coefficient, measures_.centres(), values);
}

template <class Visit>
void CellAssembler::for_each_row_of_cells(const Visit& visit) const {
    const std::size_t length = widths_[0].size();
    std::size_t count = 0;
    for_each_row(cells_, [&](const Index& row) {
        visit(row, count * length, count * (length + 1) + 1, widths_[1][row[1]] * widths_[2][row[2]]);
        ++count;
    });
}

namespace {

void clear_padded(const Extent& cells, std::vector<double>& padded) {
    padded.assign((cells.points(0) + 1) * cells.points(1) * cells.points(2) + 1, 0.0);
}

double sum_of(const features::Corners& corners) {
    return std::reduce(corners.begin(), corners.end());
}

}  // namespace

void CellAssembler::sample_conductivity(int axis) {
    if (!conducts_) return k_.assign(cells_.point_count(), vanishing_k);
    const Equation& equation = model_.problem.equation;
    if (const Coefficient& k = equation.k[axis]; axis == 0 || !k.same_as(equation.k[axis - 1])) {
        sample_cells(k, k_);
        if (k.constant().value_or(0) <= 0) require_positive(k, measures_.centres(), k_);
        if (!k.constant()) sharp_corners_ = std::max(sharp_corners_, count_sharp_corners(cells_, k_, cuts_));
    }
    for (const CutCell& cut : cuts_) {
        if (cut.k) k_[cells_.index_of(cut.cell)] = sum_of((*cut.k)[axis]) / (1 << (dimension_ - 1));
    }
}

void CellAssembler::weigh_along(int axis) {
    sample_conductivity(axis);
    Links& links = links_[axis];
    const std::vector<double>& hx = widths_[0];
    clear_padded(cells_, links.forward);
    if (tilts_) clear_padded(cells_, links.tilt);
    if (tilts_ && axis == 0) {
        for_each_row_of_cells([&](const Index& /*row*/, std::size_t /*first*/, std::size_t padded, double /*section*/) {
            std::ranges::copy(measures_.tilts, &links.tilt[padded]);
        });
    }
    if (has_convection(model_.problem.equation)) return weigh_flow_along(axis);
    const double* along_x = (axis == 0 ? measures_.girths : measures_.lengths).data();
    for_each_row_of_cells([&](const Index& row, std::size_t first, std::size_t padded, double section) {
        const double h = widths_[axis][row[axis]];
        const double factor = -(axis == 0 ? section : section / h / h) / (1 << (dimension_ - 1));
        const double* k = &k_[first];
        double* link = &links.forward[padded];
        for (std::size_t i = 0; i < hx.size(); ++i)
            link[i] = factor * (axis == 0 ? k[i] * along_x[i] / hx[i] : k[i] * along_x[i]);
    });
}

CellLink CellAssembler::link_along(int axis, double conductance, double velocity, double reaction) const {
    return tilts_downstream_[axis] ? cell_link(model_.convection, conductance, velocity, reaction)
                                   : even_link(model_.convection, conductance, velocity);
}

void CellAssembler::weigh_flow_along(int axis) {
    Links& links = links_[axis];
    const std::vector<double>& hx = widths_[0];
    std::vector<double>& b = b_[axis];
    sample_cells(model_.problem.equation.b[axis], b);
    for (const CutCell& cut : cuts_) {
        if (cut.b[axis]) b[cells_.index_of(cut.cell)] = *cut.b[axis];
    }
    clear_padded(cells_, links.backward);
    const std::vector<double>& along_x = axis == 0 ? measures_.girths : measures_.lengths;
    std::array<double, 4> last{};  // Like cells are common, and an exponential is dear.
    CellLink link;
    for_each_row_of_cells([&](const Index& row, std::size_t first, std::size_t padded, double section) {
        const double factor = -(axis == 0 ? section : section / widths_[axis][row[axis]]) / (1 << (dimension_ - 1));
        for (std::size_t i = 0, cell = first; i < hx.size(); ++i, ++cell) {
            const double h = axis == 0 ? hx[i] : widths_[axis][row[axis]];
            if (const std::array now{k_[cell], b[cell], c_[cell], h}; std::exchange(last, now) != now)
                link = link_along(axis, k_[cell] / h, b[cell], c_[cell] * h);
            links.forward[padded + i] = factor * along_x[i] * link.forward;
            links.backward[padded + i] = factor * along_x[i] * link.backward;
            if (tilts_downstream_[axis]) links.tilt[padded + i] = link.tilt;
        }
    });
}

void CellAssembler::weigh_cells() {
    if (std::exchange(is_weighed_, true)) return;
    sample_cells(model_.problem.equation.c, c_);
    cuts_ = cut_cells_of(model_, *block_);
    for (const CutCell& cut : cuts_) {
        if (cut.c) c_[cells_.index_of(cut.cell)] = sum_of(*cut.c) / measures_.volume_of(cut.cell);
    }
    sharp_corners_ = 0;
    for (int axis = 0; axis < dimension_; ++axis) weigh_along(axis);
    scales_.sharp_corners += sharp_corners_;
}

/// A cell's scale is the diagonal of a point amid such cells.
double CellAssembler::note_scales() {
    const bool is_symmetric = !has_convection(model_.problem.equation);
    const double edges = 1 << (dimension_ - 1);
    std::vector<double>& links = tilted_;
    clear_padded(cells_, links);
    for (int axis = 0; axis < dimension_; ++axis) {
        const Padded& forward = links_[axis].forward;
        const Padded& backward = is_symmetric ? forward : links_[axis].backward;
        for (std::size_t p = 0; p < links.size(); ++p) links[p] -= forward[p] + backward[p];
    }
    for_each_row_of_cells([&](const Index& /*row*/, std::size_t first, std::size_t padded, double section) {
        double weakest = scales_.weakest;
        double strongest = scales_.strongest;
        double lowest_c = 0;
        const double* c = &c_[first];
        const double* hx = measures_.lengths.data();
#pragma omp simd reduction(min : weakest, lowest_c) reduction(max : strongest)
        for (std::size_t i = 0; i < widths_[0].size(); ++i) {
            const double diagonal = edges * links[padded + i] + std::abs(c[i]) * hx[i] * section;
            weakest = diagonal < weakest ? diagonal : weakest;
            strongest = diagonal > strongest ? diagonal : strongest;
            lowest_c = c[i] < lowest_c ? c[i] : lowest_c;
        }
        scales_.include({weakest, strongest, lowest_c == 0});
    });
    return edges * links[1];
}

const CellAssembler::Padded& CellAssembler::corner_shares(const std::vector<double>& density) {
    clear_padded(cells_, shares_);
    const std::vector<double>& hx = measures_.lengths;
    for_each_row_of_cells([&](const Index& /*row*/, std::size_t first, std::size_t padded, double section) {
        const double factor = section / (1 << dimension_);
        for (std::size_t i = 0; i < hx.size(); ++i) shares_[padded + i] = hx[i] * factor * density[first + i];
    });
    return shares_;
}

void CellAssembler::share_out(const Padded& amounts, double* nodal, const Index& stride, int link_axis, int end) {
    const std::size_t length = widths_[0].size();
    // The two corners along x go together: a point takes of the cells before and after it.
    for (int corner = 0; corner < 1 << dimension_; corner += 2) {
        const Index step = corner_step(corner);
        if (link_axis > 0 && step[link_axis] != end) continue;
        if (tilts_) tilted_ = amounts;
        for (int axis = 1; tilts_ && axis < dimension_; ++axis) {
            const double sign = axis == link_axis ? 0 : step[axis] == 1 ? 1 : -1;
            for (std::size_t p = 0; p < tilted_.size(); ++p) tilted_[p] *= 1 + sign * links_[axis].tilt[p];
        }
        for_each_row_of_cells([&](const Index& row, std::size_t /*first*/, std::size_t padded, double /*section*/) {
            double* to = nodal + distance_of(row + step, stride);
            const double* before = &(tilts_ ? tilted_ : amounts)[padded - 1];
            const double* after = before + 1;
            if (link_axis == 0) {
                for (std::size_t i = 0; i < length; ++i) to[i + end] += after[i];
            } else if (tilts_) {
                const double* tilt = &links_[0].tilt[padded - 1];
                for (std::size_t i = 0; i <= length; ++i)
                    to[i] += before[i] * (1 + tilt[i]) + after[i] * (1 - tilt[i + 1]);
            } else {
                for (std::size_t i = 0; i <= length; ++i) to[i] += before[i] + after[i];
            }
        });
    }
}

void CellAssembler::add_cut_links(const NodalRows& rows, int axis) {
    Links& links = links_[axis];
    for (const CutCell& cut : cuts_) {
        if (!cut.k || !conducts_) continue;
        const std::size_t cell = cells_.index_of(cut.cell);
        const std::size_t padded = padded_index(cut.cell);
        const double h = widths_[axis][cut.cell[axis]];
        for (int corner = 0; corner < 1 << dimension_; ++corner) {
            if (corner_step(corner)[axis] == 1) continue;
            double area = measures_.section_of(cut.cell, corner, axis);
            for (int across = 0; across < dimension_; ++across) {
                if (across != axis && tilts_downstream_[across])
                    area *= 1 + (corner_step(corner)[across] == 1 ? 1 : -1) * links_[across].tilt[padded];
            }
            const double conductance = (*cut.k)[axis][corner] / h;
            const CellLink link = links.backward.empty() ? CellLink{conductance, conductance}
                                                         : link_along(axis, conductance, b_[axis][cell], c_[cell] * h);
            const std::ptrdiff_t low = distance_of(cut.cell + corner_step(corner), rows.stride);
            rows.forward[axis][low] -= area * link.forward;
            if (rows.backward[axis] != nullptr) rows.backward[axis][low + rows.stride[axis]] -= area * link.backward;
        }
        links.forward[padded] = 0;
        if (!links.backward.empty()) links.backward[padded] = 0;
    }
}

void CellAssembler::add_cut_shares(const Index& cell, features::Corners shares, double* nodal,
                                   const Index& stride) const {
    for (int axis = 0; axis < dimension_; ++axis) {
        if (tilts_downstream_[axis]) tilt_shares(shares, axis, links_[axis].tilt[padded_index(cell)]);
    }
    for (int corner = 0; corner < 1 << dimension_; ++corner)
        nodal[distance_of(cell + corner_step(corner), stride)] += shares[corner];
}

void CellAssembler::add_boundary(double BoundaryShare::*part, double* nodal, const Index& stride) {
    const Boundary& boundary = model_.boundary;
    block_->for_each_boundary_stretch([&](const Index& tile, Side side, const Extent& faces, const Index& first) {
        if (boundary.is_uniform(tile, side) && !has_shares(boundary, boundary.rule_on({tile, side})) &&
            boundary.cuts_on(tile, side).empty())
            return;
        const UniformGrid grid = model_.tessellation.grid_at(tile);
        for_each_point(faces, [&](const Index& at) {
            const FaceShape face(grid, side, at);
            const BoundaryShares shares = all_shares(model_, {tile, side, at}, face);
            for (int corner = 0; corner < face.corners(); ++corner) {
                nodal[distance_of(first + face.node(corner) - block_->nodes().low, stride)] += shares[corner].*part;
                const double transfer = shares[corner].transfer;
                scales_.include({.strongest = face.corners() * std::abs(transfer), .definite = transfer >= 0});
            }
        });
    });
}

void CellAssembler::add_carried(const NodalRows& rows) {
    for (int axis = 0; axis < dimension_; ++axis) {
        shares_ = links_[axis].forward;
        for (std::size_t p = 0; p < shares_.size(); ++p) shares_[p] -= links_[axis].backward[p];
        share_out(shares_, rows.sums, rows.stride, axis, 0);
        for (double& amount : shares_) amount = -amount;
        share_out(shares_, rows.sums, rows.stride, axis, 1);
    }
    for_each_boundary_face(model_, *block_, [&](const Face& /*face*/, const FaceShape& shape, const Index& shift) {
        const BoundaryShares shares = carried_shares(model_, shape);
        for (int corner = 0; corner < shape.corners(); ++corner)
            rows.sums[distance_of(shape.node(corner) + shift, rows.stride)] += shares[corner].transfer;
    });
}

void CellAssembler::add_operator(const CellBlock& block, const NodalRows& rows, bool with_boundary) {
    move_to(block);
    weigh_cells();
    const double first_diagonal = note_scales();
    if (has_conservative_advection(model_.problem.equation)) add_carried(rows);
    for (int axis = 0; axis < dimension_; ++axis) {
        add_cut_links(rows, axis);
        const Links& links = links_[axis];
        share_out(links.forward, rows.forward[axis], rows.stride, axis, 0);
        if (rows.backward[axis] != nullptr)
            share_out(links.backward.empty() ? links.forward : links.backward, rows.backward[axis], rows.stride, axis,
                      1);
    }
    if (rows.sums == nullptr) return;
    for (const CutCell& cut : cuts_) {
        if (!cut.c) continue;
        c_[cells_.index_of(cut.cell)] = 0;
        add_cut_shares(cut.cell, *cut.c, rows.sums, rows.stride);
        scales_.include({.definite = std::ranges::min(*cut.c) >= 0});
    }
    if (model_.problem.equation.c.constant() != 0.0) share_out(corner_shares(c_), rows.sums, rows.stride);
    if (!with_boundary) return;
    add_boundary(&BoundaryShare::transfer, rows.sums, rows.stride);
    if (holds_ground(model_, block))
        rows.sums[distance_of(model_.floating.ground_node(), rows.stride)] += first_diagonal;
}

/// Just as c u enters: each point takes its own value for its share of a cell, but for what the flow brings it.
void CellAssembler::add_nodal_source(double* load, const Index& stride) {
    const int corners = 1 << dimension_;
    std::vector<double>& terms = f_;
    terms.clear();
    block_->for_each_tile([&](const Index& tile, const Extent& part, const Index& first) {
        const double* values = nodal_source_->values_at(tile).data();
        const UniformGrid grid = model_.tessellation.grid_at(tile);
        for_each_point(part.all_cells(), [&](const Index& in_tile) {
            const Index cell = first + in_tile - block_->nodes().low;
            const auto value = [&](int corner) { return values[grid.index_of(in_tile + corner_step(corner))]; };
            for (int corner = 0; corner < corners; ++corner) {
                double term = value(corner);
                double weight = measures_.share_of(cell, corner);
                for (int axis = 0; axis < dimension_; ++axis) {
                    if (!tilts_downstream_[axis]) continue;
                    const double tilt = links_[axis].tilt[padded_index(cell)];
                    const double gain = corner_step(corner)[axis] == 1 ? tilt : -tilt;
                    weight *= 1 + gain;
                    if (gain > 0) term += gain / (1 + gain) * (value(corner ^ 1 << axis) - value(corner));
                }
                load[distance_of(cell + corner_step(corner), stride)] += terms.emplace_back(weight * term);
            }
        });
    });
    sources_.add(terms);
}

void CellAssembler::add_load(const CellBlock& block, double* load, const Index& stride) {
    move_to(block);
    if (tilts_) weigh_cells();
    const std::vector<CutLoad> cut_loads = cut_loads_of(model_, block);
    for (const CutLoad& cut : cut_loads) {
        add_cut_shares(cut.cell, cut.shares, load, stride);
        sources_.add(cut.shares);
    }
    if (const Coefficient& f = model_.problem.equation.f; f.constant() != 0.0) {
        sample_cells(f, f_);
        for (const CutLoad& cut : cut_loads) {
            if (cut.replaces_centre) f_[cells_.index_of(cut.cell)] = 0;
        }
        share_out(corner_shares(f_), load, stride);
        sources_.add(shares_, 1 << dimension_);
    }
    if (nodal_source_ != nullptr) add_nodal_source(load, stride);
    add_boundary(&BoundaryShare::load, load, stride);
}

}  // namespace lumr
