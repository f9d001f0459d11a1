#include <lumr/tiles/features/conduction.hpp>

#include <bit>
#include <numeric>

namespace lumr::features {
namespace {

/// The holder's own, halved so that no part lies near two corners. Exact cuts of the density spoil no ratio.
Division division_under(const Subject& holder, const Subject& density, const Box& cell) {
    Division division = holder.divide(cell);
    if (&density != &holder && !division.grid.is_oblique()) {
        if (const SubGrid own = density.divide(cell).grid; !own.is_oblique()) division.grid.include(own);
    }
    for (int axis = 0; axis < cell.dimension; ++axis) {
        if (cell.spans(axis)) division.grid.cut(axis, cell.along[axis].middle());
    }
    return division;
}

}  // namespace

Conduction::Conduction(const Box& cell, const std::array<const Subject*, max_axes>& k) : grid_(cell) {
    std::array<bool, max_axes> needs_lines{};
    for (int axis = 0, last = -1; axis < cell.dimension; ++axis) {
        if (!cell.spans(axis)) continue;
        if (last >= 0 && k[axis] == k[last]) {
            needs_lines[axis] = needs_lines[last];
        } else {
            const Division division = k[axis]->divide(cell);
            grid_.include(division.grid);
            is_plain_ = is_plain_ && division.is_plain;
            needs_lines[axis] = division.line_axis.has_value();
        }
        last = axis;
    }
    // Neighbouring cells must agree on which side of a thin barrier a corner is, so lines run along the edges too.
    constexpr double sliver = 1e-6;
    for (int axis = 0; axis < cell.dimension && std::ranges::count(needs_lines, true) > 0; ++axis) {
        if (grid_.parts().points(axis) == 1) continue;
        grid_.cut(axis, cell.along[axis].low + sliver * cell.along[axis].width());
        grid_.cut(axis, cell.along[axis].high - sliver * cell.along[axis].width());
    }
    parts_ = grid_.parts();
    for (int axis = 0, sampled = -1; axis < cell.dimension; ++axis) {
        if (!cell.spans(axis)) continue;
        const bool is_known = sampled >= 0 && k[axis] == k[sampled] && !needs_lines[axis];
        lines_[axis].means = is_known ? lines_[sampled].means
                                      : k[axis]->means(grid_, needs_lines[axis] ? std::optional(axis) : std::nullopt);
        add_up_resistances(axis);
        sampled = axis;
    }
}

void Conduction::add_up_resistances(int axis) {
    const Means& means = lines_[axis].means;
    std::vector<double>& before = lines_[axis].before;
    std::vector<double>& after = lines_[axis].after;
    before.assign(means.values.size(), 0.0);
    after.assign(means.values.size(), 0.0);
    const std::ptrdiff_t stride = parts_.strides()[axis];
    const std::int64_t last = parts_.high[axis];
    Extent starts = parts_;
    starts.high[axis] = 0;
    for_each_point(starts, [&](const Index& start) {
        const std::ptrdiff_t first = parts_.index_of(start);
        const auto resistance = [&](std::int64_t piece) {
            return grid_.share(axis, piece) * means.resistivities[first + piece * stride];
        };
        for (std::int64_t piece = 0; piece < last; ++piece) {
            before[first + (piece + 1) * stride] = before[first + piece * stride] + resistance(piece);
            after[first + (last - piece - 1) * stride] =
                after[first + (last - piece) * stride] + resistance(last - piece);
        }
    });
}

inline std::array<double, 2> Conduction::split(const Place& place, int axis) const {
    const double through = place.through[axis];
    if (parts_.high[axis] == 0) return {1 - through, through};
    const auto& [means, before, after] = lines_[axis];
    const std::ptrdiff_t part = parts_.index_of(place.part);
    const double own = grid_.share(axis, place.part[axis]) * means.resistivities[part];
    const double conductivity = 1 / (before[part] + own + after[part]);
    return {(after[part] + (1 - through) * own) * conductivity, (before[part] + through * own) * conductivity};
}

template <int Count>
void Conduction::carry_in_order(double amount, Place from, Axes axes, bool x_first, int corner, Corners& to) const {
    if constexpr (Count == 0) {
        to[corner] += amount;
    } else {
        const int axis = x_first ? std::countr_zero(axes) : static_cast<int>(std::bit_width(axes)) - 1;
        const auto shares = split(from, axis);
        for (const int end : {0, 1}) {
            from.part[axis] = end * parts_.high[axis];
            carry_in_order<Count - 1>(amount * shares[end], from, axes & ~only(axis), x_first, corner | end << axis,
                                      to);
        }
    }
}

void Conduction::carry(double amount, const Place& from, Axes axes, Corners& to) const {
    const int count = std::popcount(axes);
    if (count == 0) return carry_in_order<0>(amount, from, axes, true, 0, to);
    if (count == 1) return carry_in_order<1>(amount, from, axes, true, 0, to);
    const int orders = parts_.high == Index{} ? 1 : 2;
    for (int order = 0; order < orders; ++order) {
        if (count == 2) carry_in_order<2>(amount / orders, from, axes, order == 0, 0, to);
        if (count == 3) carry_in_order<3>(amount / orders, from, axes, order == 0, 0, to);
    }
}

void Conduction::carry_whole(double amount, const Place& from, Axes axes, Corners& to) const {
    Corners shares{};
    carry(1, from, axes, shares);
    to[std::ranges::max_element(shares) - shares.begin()] += amount;
}

Corners Conduction::edges_along(int axis) const {
    const Axes across = grid_.cell().axes() & ~only(axis);
    Corners edges{};
    if (const Interval& seen = seen_along(axis); seen.is_point()) {
        for (Axes corner = 0; corner < edges.size(); ++corner) edges[corner] = (corner & ~across) == 0 ? seen.low : 0;
        return edges;
    }
    Extent starts = parts_;
    starts.high[axis] = 0;
    for_each_point(starts, [&](const Index& start) {
        // A line goes to the edges that both its ends belong to. Where they disagree, a barrier parts it from that
        // edge, and even the smaller share would leak.
        Corners at_start{};
        Corners at_end{};
        carry(1, {start, {0.5, 0.5, 0.5}}, across, at_start);
        carry(1, {start + step_along(axis, parts_.high[axis]), {0.5, 0.5, 0.5}}, across, at_end);
        Corners shares{};
        std::ranges::transform(at_start, at_end, shares.begin(), [](double a, double b) {
            return a == b ? a : std::min(a, b) * (std::min(a, b) / std::max(a, b));
        });
        const double conductance = grid_.share(start) / grid_.share(axis, 0) * line_conductivity(axis, start);
        const double all = std::reduce(shares.begin(), shares.end());
        for (std::size_t edge = 0; edge < edges.size(); ++edge) edges[edge] += conductance * (shares[edge] / all);
    });
    for (double& edge : edges) edge *= 1 << std::popcount(across);
    if (is_oblique()) make_up_for_slant(axis, edges);
    return edges;
}

double Conduction::line_conductivity(int axis, const Index& start) const {
    const std::ptrdiff_t first = parts_.index_of(start);
    return 1 / (grid_.share(axis, 0) * lines_[axis].means.resistivities[first] + lines_[axis].after[first]);
}

void Conduction::make_up_for_slant(int axis, Corners& edges) const {
    const Means& means = lines_[axis].means;
    const Axes across = grid_.cell().axes() & ~only(axis);
    const double count = 1 << std::popcount(across);
    const double by_lines = std::reduce(edges.begin(), edges.end()) / count;
    Corners advantage{};
    for (Axes corner = 0; corner < edges.size(); ++corner) {
        if ((corner & ~across) != 0) continue;
        Index start{};
        for (int other = 0; other < max_axes; ++other) start[other] = has_axis(corner, other) ? parts_.high[other] : 0;
        const double own = line_conductivity(axis, start);
        advantage[corner] = std::max(0.0, own - by_lines);
        // An edge that a poor conductor blocks carries what its own line would, across its whole share of the cell.
        double unblocked = 0;
        for (std::int64_t piece = 0; piece <= parts_.high[axis]; ++piece)
            unblocked += grid_.share(axis, piece) * means.values[parts_.index_of(start + step_along(axis, piece))];
        if (own >= unblocked / 4) continue;
        // A body of good conductor, or a thin one beside the edge, may give it more.
        const bool is_barrier = !is_plain_ && unblocked > means.seen.high / 4;
        edges[corner] = is_barrier ? own : std::max(edges[corner], own);
    }
    const double all = std::reduce(advantage.begin(), advantage.end());
    if (!is_plain_ || all == 0 || means.seen.high <= by_lines) return;
    // The good conductor on the lines that are cut short still conducts along the surface, as the edges within it do.
    // A cell with just a corner in it has no such edge. Along a diagonal those lose a third as much as the others
    // regain, and at other angles less.
    constexpr double for_corners_too = 1.25;
    double by_volume = 0;
    for_each_point(parts_,
                   [&](const Index& part) { by_volume += grid_.share(part) * means.values[parts_.index_of(part)]; });
    const double regained =
        std::max(0.0, by_volume - by_lines) * std::ranges::max(advantage) / (means.seen.high - by_lines);
    for (std::size_t edge = 0; edge < edges.size(); ++edge)
        edges[edge] += for_corners_too * count * regained * advantage[edge] / all;
}

double Conduction::doubt_along(int axis) const {
    const Lines& lines = lines_[axis];
    std::vector<double> sections(parts_.points(axis));
    double by_lines = 0;
    for_each_point(parts_, [&](const Index& part) {
        const std::ptrdiff_t at = parts_.index_of(part);
        const double area = grid_.share(part) / grid_.share(axis, part[axis]);
        sections[part[axis]] += area * lines.means.values[at];
        if (part[axis] == 0) by_lines += area * line_conductivity(axis, part);
    });
    double resistance = 0;
    for (std::int64_t piece = 0; piece < std::ssize(sections); ++piece)
        resistance += grid_.share(axis, piece) / sections[piece];
    return 1 / resistance / by_lines;
}

Corners Conduction::integral(const Subject& density, const Box& cell, const Subject* holder) const {
    Division division = holder != nullptr ? division_under(*holder, density, cell) : density.divide(cell);
    SubGrid& grid = division.grid;
    grid.include(grid_);
    const Means means = density.means(grid, division.line_axis);
    std::array<std::vector<std::pair<std::int64_t, double>>, max_axes> places;
    for (int axis = 0; axis < max_axes; ++axis) {
        for (std::int64_t piece = 0; piece < grid.parts().points(axis); ++piece)
            places[axis].push_back(grid_.locate(axis, grid.middle(axis, piece)));
    }
    Corners corners{};
    const double measure = cell.measure();
    auto value = means.values.begin();
    for_each_point(grid.parts(), [&](const Index& part) {
        const double mean = *value++;
        if (mean == 0) return;
        Place place{};
        for (int axis = 0; axis < max_axes; ++axis)
            std::tie(place.part[axis], place.through[axis]) = places[axis][part[axis]];
        const double amount = measure * grid.share(part) * mean;
        holder != nullptr ? carry_whole(amount, place, cell.axes(), corners)
                          : carry(amount, place, cell.axes(), corners);
    });
    return corners;
}

Corners Conduction::shares_of(const Position& point) const {
    Place place{};
    for (int axis = 0; axis < max_axes; ++axis)
        std::tie(place.part[axis], place.through[axis]) = grid_.locate(axis, point[axis]);
    Corners corners{};
    carry(1, place, grid_.cell().axes(), corners);
    return corners;
}

}  // namespace lumr::features
