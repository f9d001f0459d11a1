#include <lumr/tiles/features/sub_grid.hpp>

namespace lumr::features {

SubGrid::SubGrid(const Box& cell) : cell_(cell) {
    for (int axis = 0; axis < max_axes; ++axis) {
        if (cell.spans(axis)) inverse_widths_[axis] = 1 / cell.along[axis].width();
        cuts_[axis].reserve(cell.spans(axis) ? 16 : 2);
        cuts_[axis].assign({cell.along[axis].low, cell.along[axis].high});
    }
}

void SubGrid::cut(int axis, double at) {
    std::vector<double>& cuts = cuts_[axis];
    const auto next = std::ranges::upper_bound(cuts, at);
    if (next == cuts.begin() || next == cuts.end()) return;
    if (std::min(*next - at, at - next[-1]) > 2 * cell_.slack[axis]) cuts.insert(next, at);
}

void SubGrid::cut_evenly(int axis, const Interval& span, int pieces) {
    for (int piece = 0; piece <= pieces; ++piece) cut(axis, span.low + span.width() * piece / pieces);
}

void SubGrid::include(const SubGrid& other) {
    for (int axis = 0; axis < cell_.dimension; ++axis) {
        if (cuts_[axis] == other.cuts_[axis]) continue;
        for (const double at : other.cuts_[axis]) cut(axis, at);
    }
    is_oblique_ = is_oblique_ || other.is_oblique_;
}

std::pair<std::int64_t, double> SubGrid::locate(int axis, double at) const {
    if (!cell_.spans(axis)) return {0, 0};
    const std::vector<double>& cuts = cuts_[axis];
    const auto next = std::upper_bound(cuts.begin() + 1, cuts.end() - 1, at);
    return {next - cuts.begin() - 1, std::clamp((at - next[-1]) / (*next - next[-1]), 0.0, 1.0)};
}

double SubGrid::middle(int axis, std::int64_t piece) const {
    // A diagonal passes through the middles themselves. These nudges give such parts to its two sides in turn.
    constexpr Position nudges{1e-4, 0.6e-4, 0.3e-4};
    const double nudge = !is_oblique_ ? 0 : piece % 2 == 0 ? nudges[axis] : -nudges[axis];
    return cuts_[axis][piece] + (0.5 + nudge) * (cuts_[axis][piece + 1] - cuts_[axis][piece]);
}

}  // namespace lumr::features
