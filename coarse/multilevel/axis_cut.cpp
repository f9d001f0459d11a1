#include <lumr/coarse/multilevel/axis_cut.hpp>

namespace lumr::multilevel {

AxisCut::AxisCut(const Box& fine, const LatticeAxis& fine_lines, const Box& coarse, const LatticeAxis& coarse_lines,
                 int axis) {
    const bool is_halved = coarse_lines.halvings < fine_lines.halvings;
    int next = 0;
    for (std::int64_t index = coarse.extent.low[axis]; index <= coarse.extent.high[axis]; ++index) {
        const auto is_kept = [&](std::int64_t fine_index) {
            return is_halved ? fine_index % 2 == 0 : fine_lines.line_at(fine_index) == coarse_lines.line_at(index);
        };
        if (!is_kept(fine.extent.low[axis] + next)) ++next;
        kept_.push_back(next++);
    }
    for (int first = 0; first < std::ssize(kept_); first += runs_.back().pairs + 1) {
        runs_.push_back({first, 0});
        while (dropped_after(first + runs_.back().pairs) != none) ++runs_.back().pairs;
    }
}

}  // namespace lumr::multilevel
