#include <lumr/tiles/conservative/law_assembly.hpp>

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/tiles/conservative/cut_laws.hpp>
#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/laws/capacity_breaks.hpp>
#include <lumr/tiles/varying.hpp>

namespace lumr {
namespace {

/// What diffusion adds to the weight of a link that b alone has made, and its derivative by the conductance.
std::pair<double, double> diffusive_weight(Convection convection, double conductance, double speed) {
    if (convection != Convection::fitted || speed == 0) return {conductance, 1};
    if (conductance <= vanishing_k * speed) return {0, 0};
    const double peclet = speed / conductance;
    const double fitted = bernoulli(peclet);
    return {conductance * fitted, fitted * (fitted + peclet)};
}

}  // namespace

void LawAssembler::move_to(const CellBlock& block, const Index& stride) {
    block_ = block;
    stride_ = stride;
    measures_.move_to(block, model_.geometry());
}

template <class Visit>
void LawAssembler::for_each_cell(int corner, const Visit& visit) const {
    std::size_t number = 0;
    for_each_row(measures_.cells, [&](Index cell) {
        for (std::ptrdiff_t position = distance_of(cell + corner_step(corner), stride_);
             cell[0] <= measures_.cells.high[0]; ++cell[0])
            visit(cell, number++, position++);
    });
}

void LawAssembler::gather(const double* nodal, int corner, OnCells& values) const {
    values.resize(measures_.cells.point_count());
    for_each_cell(corner, [&](const Index& /*cell*/, std::size_t n, std::ptrdiff_t p) { values[n] = nodal[p]; });
}

std::vector<Index> LawAssembler::cells_cut_by(const features::Subject& shape) const {
    return shape.cuts_nothing() ? std::vector<Index>() : shape.cut_cells({model_.tessellation, *block_});
}

void LawAssembler::integrate(const Coefficient& coefficient, const features::Subject& shape,
                             const std::vector<Index>& cuts, int corner, const OnCells& u, OnCells& amounts,
                             KnownShares* known) {
    amounts.resize(measures_.cells.point_count());
    coefficient.evaluate({measures_.centres().arrays().along, {}, u}, amounts);
    for_each_cell(corner, [&](const Index& cell, std::size_t n, std::ptrdiff_t /*position*/) {
        amounts[n] *= measures_.share_of(cell, corner);
    });
    if (cuts.empty()) return;
    const features::Patch patch(model_.tessellation, *block_);
    for (const Index& cell : cuts) {
        const std::ptrdiff_t n = measures_.cells.index_of(cell);
        const features::Box box = patch.cell(cell);
        const auto integral = [&] {
            const features::Subject here = shape.with_values(u.empty() ? coefficient : at_u(coefficient, u[n]));
            return model_.subjects.conduction_in(box).integral(here.weighted(model_.geometry()), box);
        };
        amounts[n] = (known != nullptr ? *known->recall(box.centre(), integral) : integral())[corner];
    }
}

std::vector<features::Box> LawAssembler::places_of(const std::vector<Index>& cuts) const {
    const features::Patch patch(model_.tessellation, *block_);
    std::vector<features::Box> places;
    for_each_point(measures_.cells, [&](const Index& cell) {
        for (features::Interval& span : places.emplace_back(patch.cell(cell)).along) span = span.middle();
    });
    for (const Index& cell : cuts) places[measures_.cells.index_of(cell)] = patch.cell(cell);
    return places;
}

void LawAssembler::add_shares(const CellBlock& block, const features::Subject& density, double* nodal,
                              const Index& stride) {
    move_to(block, stride);
    const std::vector<Index> cuts = cells_cut_by(density);
    KnownShares known;
    for (int corner = 0; corner < 1 << model_.dimension(); ++corner) {
        integrate(density.values(), density, cuts, corner, {}, values_, &known);
        for_each_cell(corner, [&](const Index& /*cell*/, std::size_t n, std::ptrdiff_t p) { nodal[p] += values_[n]; });
    }
}

/// By Gauss's rule of three points, from one of the capacity's breaks to the next.
void LawAssembler::find_contents(const std::vector<Index>& cuts, std::span<const features::Box> places, int corner,
                                 OnCells from, OnCells& contents) {
    constexpr std::array<std::pair<double, double>, 3> places_and_weights{
        {{0.1127016653792583, 5.0 / 18}, {0.5, 8.0 / 18}, {0.8872983346207417, 5.0 / 18}}};
    const std::vector<double>& breaks = laws_.capacity_breaks;
    const OnCells& to = u_[corner];
    const auto next_stop = [&](double here, double end) {
        if (end > here) {
            const auto above = std::ranges::upper_bound(breaks, here);
            return above == breaks.end() ? end : std::min(*above, end);
        }
        const auto above = std::ranges::lower_bound(breaks, here);
        return above == breaks.begin() ? end : std::max(above[-1], end);
    };
    contents.assign(to.size(), 0.0);
    OnCells stops(to.size());
    OnCells within(to.size());
    OnCells amounts;
    constexpr int most_own_pieces = 500;  // Bounds may be too wide ever to show that a piece is smooth.
    for (int piece = 0; from != to; from.swap(stops), ++piece) {
        std::ranges::transform(from, to, stops.begin(), next_stop);
        for (std::size_t n = 0; n < places.size() && piece < most_own_pieces; ++n) {
            if (from[n] != to[n]) stops[n] = next_break(laws_.capacity.value, places[n], from[n], stops[n]);
        }
        for (const auto& [place, weight] : places_and_weights) {
            for (std::size_t n = 0; n < to.size(); ++n) within[n] = from[n] + place * (stops[n] - from[n]);
            integrate(laws_.capacity.value, laws_.capacity.shape, cuts, corner, within, amounts);
            for (std::size_t n = 0; n < to.size(); ++n) contents[n] += weight * (stops[n] - from[n]) * amounts[n];
        }
    }
}

void LawAssembler::add_storage(const LawRows& rows) {
    const Law& capacity = laws_.capacity;
    const std::vector<Index> cuts = cells_cut_by(capacity.shape);
    const bool has_own_breaks = rows.contents != nullptr && laws_.capacity_has_own_breaks;
    const auto places = has_own_breaks ? places_of(cuts) : std::vector<features::Box>();
    for (int corner = 0; corner < 1 << model_.dimension(); ++corner) {
        const OnCells& u = u_[corner];
        integrate(capacity.value, capacity.shape, cuts, corner, u, values_,
                  capacity.value.reads().u ? nullptr : capacity.known.get());
        if (const auto lowest = std::ranges::min_element(values_); *lowest < 0) {
            throw InputError(fmt::format("{} is negative at {}; it must not be", capacity.value.label(),
                                         in_words(measures_.centres()[lowest - values_.begin()], model_.dimension())));
        }
        for_each_cell(corner, [&](const Index& /*cell*/, std::size_t n, std::ptrdiff_t p) {
            rows.masses[p] += values_[n];
            rows.matrix.sums[p] += rows.inertia * values_[n];
        });
        if (rows.contents == nullptr) continue;
        OnCells start;
        OnCells contents;
        gather(rows.start, corner, start);
        find_contents(cuts, places, corner, std::move(start), contents);
        for_each_cell(corner, [&](const Index& /*cell*/, std::size_t n, std::ptrdiff_t p) {
            rows.contents[p] += contents[n];
            rows.load[p] += rows.inertia * (values_[n] * u[n] - contents[n]);
        });
    }
}

void LawAssembler::add_reaction(const Law& law, bool is_source, const LawRows& rows) {
    const std::vector<Index> cuts = cells_cut_by(law.shape);
    for (int corner = 0; corner < 1 << model_.dimension(); ++corner) {
        const OnCells& u = u_[corner];
        integrate(law.value, law.shape, cuts, corner, u, values_);
        integrate(law.slope, law.shape, cuts, corner, u, slopes_);
        if (is_source) sources_.add(values_);
        for_each_cell(corner, [&](const Index& /*cell*/, std::size_t n, std::ptrdiff_t p) {
            rows.matrix.sums[p] += is_source ? -slopes_[n] : values_[n] + slopes_[n] * u[n];
            rows.load[p] += is_source ? values_[n] - slopes_[n] * u[n] : slopes_[n] * u[n] * u[n];
        });
    }
}

void LawAssembler::sample_conductivity(int axis) {
    const Conductivity& all = laws_.k.value();
    if (axis > 0 && all[axis].same_as(all.x)) {
        k_[axis] = k_[0];
        k_slopes_[axis] = k_slopes_[0];
        return;
    }
    const Coefficient slope = all[axis].slope();
    for (int corner = 0; corner < 1 << model_.dimension(); ++corner) {
        const PointArrays points{measures_.centres().arrays().along, {}, u_[corner]};
        OnCells& k = k_[axis][corner];
        OnCells& slopes = k_slopes_[axis][corner];
        k.resize(points.size());
        slopes.resize(points.size());
        all[axis].evaluate(points, k);
        slope.evaluate(points, slopes);
        for (std::size_t n = 0; n < k.size(); ++n) {
            if (k[n] >= 0) continue;
            // Ahead of a front, a solver's error takes u just past the value at which k vanishes.
            if (-k[n] > std::abs(slopes[n]) * laws_.blur_of_u) {
                throw InputError(fmt::format("{} is {:.6g} at {}, where u is {:.6g}; k must not be negative",
                                             all[axis].label(), k[n], in_words(points[n], model_.dimension()),
                                             points.u[n]));
            }
            k[n] = slopes[n] = 0;
        }
    }
}

void LawAssembler::take_cut_conductivities() {
    if (model_.subjects.k_cuts_nothing()) return;
    const features::Patch patch(model_.tessellation, *block_);
    const int corners = 1 << model_.dimension();
    for (const Index& cell : model_.subjects.cells_cut_by_k(patch)) {
        const std::ptrdiff_t n = measures_.cells.index_of(cell);
        features::Corners u{};
        for (int corner = 0; corner < corners; ++corner) u[corner] = u_[corner][n];
        const CutConduction conduction(model_, patch.cell(cell), u);
        for (int axis = 0; axis < model_.dimension(); ++axis) {
            for (int low = 0; low < corners; ++low) {
                const int high = low | 1 << axis;
                if (high == low) continue;
                // `add_conduction` takes the mean of the two ends.
                const CutConduction::Edge edge = conduction.edge(axis, low);
                k_[axis][low][n] = k_[axis][high][n] = edge.k;
                k_slopes_[axis][low][n] = 2 * edge.by_low;
                k_slopes_[axis][high][n] = 2 * edge.by_high;
            }
        }
    }
}

void LawAssembler::add_conduction(int axis, const LawRows& rows) {
    sample(model_.problem.equation.b[axis], measures_.centres(), values_);
    const NodalRows& matrix = rows.matrix;
    for (int low = 0; low < 1 << model_.dimension(); ++low) {
        const int high = low | 1 << axis;
        if (high == low) continue;
        for_each_cell(low, [&](const Index& cell, std::size_t n, std::ptrdiff_t p) {
            const std::ptrdiff_t q = p + stride_[axis];
            const double area = measures_.section_of(cell, low, axis);
            const double to_conductance = 0.5 / measures_.widths[axis][cell[axis]];
            const auto [weight, by_conductance] = diffusive_weight(
                model_.convection, to_conductance * (k_[axis][low][n] + k_[axis][high][n]), std::abs(values_[n]));
            // The flow from p to q is area * weight * (u_p - u_q). Through k, it changes with each of them by these.
            const double by_k = area * by_conductance * to_conductance * (u_[low][n] - u_[high][n]);
            const double by_low = by_k * k_slopes_[axis][low][n];
            const double by_high = by_k * k_slopes_[axis][high][n];
            matrix.forward[axis][p] += by_high - area * weight;
            matrix.backward[axis][q] -= by_low + area * weight;
            matrix.sums[p] += by_low + by_high;
            matrix.sums[q] -= by_low + by_high;
            rows.load[p] += by_low * u_[low][n] + by_high * u_[high][n];
            rows.load[q] -= by_low * u_[low][n] + by_high * u_[high][n];
        });
    }
}

void LawAssembler::add_inflows(const LawRows& rows) {
    for_each_boundary_face(model_, *block_, [&](const Face& face, const FaceShape& shape, const Index& shift) {
        const auto u = [&](const Index& node) { return rows.u[distance_of(node + shift, stride_)]; };
        for_each_inflow(model_, face, shape, u, [&](int /*entry*/, const BoundaryShares& shares) {
            for (int corner = 0; corner < shape.corners(); ++corner) {
                const std::ptrdiff_t p = distance_of(shape.node(corner) + shift, stride_);
                rows.matrix.sums[p] += shares[corner].transfer;
                rows.load[p] += shares[corner].load;
            }
        });
    });
}

void LawAssembler::add(const CellBlock& block, const LawRows& rows) {
    move_to(block, rows.matrix.stride);
    if (laws_.c || laws_.f || laws_.k || rows.contents != nullptr) {
        for (int corner = 0; corner < 1 << model_.dimension(); ++corner) gather(rows.u, corner, u_[corner]);
    }
    add_storage(rows);
    if (laws_.c) add_reaction(*laws_.c, false, rows);
    if (laws_.f) add_reaction(*laws_.f, true, rows);
    if (laws_.k) {
        for (int axis = 0; axis < model_.dimension(); ++axis) sample_conductivity(axis);
        take_cut_conductivities();
        for (int axis = 0; axis < model_.dimension(); ++axis) add_conduction(axis, rows);
    }
    if (laws_.areas) add_inflows(rows);
}

}  // namespace lumr
