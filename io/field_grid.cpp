#include <lumr/io/field_grid.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace lumr {
namespace {

/// Where a coordinate lies along one axis.
struct AxisPosition {
    std::size_t cell;
    bool touches_previous;
};

std::optional<AxisPosition> position_among(const std::vector<double>& edges, double coordinate) {
    const double low = edges.front();
    const double high = edges.back();
    // A coordinate's rounding error grows with its distance from the origin, not with the size of a cell.
    const double slack = 16 * std::numeric_limits<double>::epsilon() * std::max(std::abs(low), std::abs(high));
    if (!(coordinate >= low - slack && coordinate <= high + slack)) return std::nullopt;

    // Most cells are equal, and then a proportion saves the search.
    const double beyond = coordinate + slack;
    const auto cells = static_cast<double>(edges.size() - 1);
    auto cell = static_cast<std::size_t>(std::clamp((beyond - low) / (high - low) * cells, 0.0, cells - 1));
    if (beyond < edges[cell] || beyond >= edges[cell + 1]) {
        cell = std::upper_bound(edges.begin() + 1, edges.end() - 1, beyond) - (edges.begin() + 1);
    }
    return AxisPosition{cell, cell > 0 && coordinate - slack <= edges[cell]};
}

}  // namespace

std::vector<std::size_t> FieldGrid::shape() const {
    std::vector<std::size_t> cells;
    for (const auto& axis : edges) cells.push_back(axis.size() - 1);
    return cells;
}

std::optional<double> FieldGrid::at(std::span<const double> point) const {
    double value = 0;
    // Each bit of `back` steps to the previous cell along one axis, if the point touches it.
    for (unsigned back = 0; back < 1U << edges.size(); ++back) {
        std::size_t index = 0;
        for (std::size_t axis = edges.size(); axis-- > 0;) {
            const auto position = position_among(edges[axis], point[axis]);
            if (!position) return std::nullopt;
            const bool steps = position->touches_previous && (back >> axis & 1U) != 0;
            index = index * (edges[axis].size() - 1) + position->cell - (steps ? 1 : 0);
        }
        value = values[index];
        if (!std::isnan(value)) break;
    }
    return value;
}

}  // namespace lumr
