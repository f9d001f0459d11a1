#include <lumr/interface/skeleton/grid_lines.hpp>

#include <algorithm>

namespace lumr {

GridLines::GridLines(const std::vector<FinePoint>& vertices, bool vertical) {
    stops_.reserve(vertices.size());
    for (int v = 0; v < std::ssize(vertices); ++v) stops_.push_back({vertices[v].on_line(vertical), v});
    std::ranges::sort(stops_, {}, &Stop::at);
}

std::size_t GridLines::stop_before(OnLine point) const {
    // A bisection without branches, which the processor could not foresee.
    std::size_t first = 0;
    for (std::size_t count = stops_.size(); count > 1; count -= count / 2) {
        const OnLine& middle = stops_[first + count / 2].at;
        const bool is_up_to_point = middle.line < point.line + static_cast<int>(middle.along <= point.along);
        first += count / 2 * static_cast<std::size_t>(is_up_to_point);
    }
    return first;
}

std::size_t GridLines::stop_before(OnLine point, std::size_t from) const {
    while (from + 1 < stops_.size() && stops_[from + 1].at <= point) ++from;
    return from;
}

void GridLines::add_side(std::size_t first, OnLine low, OnLine high, int spacing) {
    for (std::size_t s = first; s + 1 < stops_.size() && stops_[s + 1].at <= high; ++s) {
        if (stops_[s].at >= low) stops_[s].spacing = std::max(stops_[s].spacing, spacing);
    }
}

}  // namespace lumr
