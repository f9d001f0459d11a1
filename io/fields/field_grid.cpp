#include <lumr/io/fields/field_grid.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace lumr {

std::vector<std::size_t> FieldGrid::shape() const {
    std::vector<std::size_t> cells;
    for (const auto& axis : edges) cells.push_back(axis.size() - 1);
    return cells;
}

FieldLookup::FieldLookup(const FieldGrid& grid) : values_(grid.values) {
    constexpr double rounding = 16 * std::numeric_limits<double>::epsilon();
    for (const auto& edges : grid.edges) {
        // A coordinate's rounding error grows with its distance from the origin, not with the size of a cell.
        const double farthest = std::max(std::abs(edges.front()), std::abs(edges.back()));
        const auto cells = static_cast<double>(edges.size() - 1);
        rulers_.push_back({edges, rounding * farthest, cells / (edges.back() - edges.front())});
    }
}

std::size_t FieldLookup::Ruler::cell_at(double coordinate) const {
    // Most cells are equal, and then a proportion saves the search.
    const double guess = (coordinate - edges.front()) * cells_per_length;
    if (guess >= 0 && guess < static_cast<double>(std::ssize(edges) - 1)) {
        const auto cell = static_cast<std::ptrdiff_t>(guess);
        if (edges[cell] <= coordinate && coordinate < edges[cell + 1]) return cell;
    }
    return std::upper_bound(edges.begin() + 1, edges.end() - 1, coordinate) - (edges.begin() + 1);
}

std::optional<double> FieldLookup::at(std::span<const double> point) const {
    double value = 0;
    // Each bit of `back` gives a point on an edge to the cell before it, along one axis.
    for (unsigned back = 0; back < 1U << rulers_.size(); ++back) {
        std::size_t index = 0;
        for (std::size_t axis = rulers_.size(); axis-- > 0;) {
            const Ruler& ruler = rulers_[axis];
            const double before = point[axis] - ruler.slack;
            const double after = point[axis] + ruler.slack;
            if (!(after >= ruler.edges.front() && before <= ruler.edges.back())) return std::nullopt;
            index = index * (ruler.edges.size() - 1) + ruler.cell_at((back >> axis & 1U) != 0 ? before : after);
        }
        value = values_[index];
        if (!std::isnan(value)) break;
    }
    return value;
}

}  // namespace lumr
