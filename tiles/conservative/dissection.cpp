#include <lumr/tiles/conservative/dissection.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include <lumr/tiles/conservative/separator_tree.hpp>
#include <lumr/tiles/domain/blocks.hpp>

namespace lumr {

/// Turns each separator into a `Front`, and writes down where every entry of that front comes from.
class Dissection::Builder {
public:
    Builder(Dissection& result, Counts cells, Rim rim, Factors factors)
        : result_(result), cells_(cells), separators_(separator_tree(cells, rim == Rim::kept)) {
        if (rim == Rim::kept) separators_.back().border = rim_points(cells);  // By slots, and with the corners.
        for (Separator& each : separators_)
            each.border.resize(PanelLayout::padded(static_cast<int>(each.border.size())), no_point);
        lay_out_factors(factors);
        lay_out_updates();
        for (auto& positions : in_child_) positions.assign(point_count(cells), no_point);
        for (std::size_t f = 0; f < separators_.size(); ++f) tabulate(separators_[f], result_.fronts_[f]);
        if (rim == Rim::kept) add_rim_couplings();
    }

private:
    static constexpr int no_point = -1;  ///< What pads a border to whole panels.

    [[nodiscard]] PanelLayout update_of(const Separator& separator) const {
        return {static_cast<int>(separator.border.size()), result_.symmetric_};
    }

    /// The workspace starts with the zero, the factors, and room for one A_bs.
    void lay_out_factors(Factors factors) {
        int largest_a_bs = 0;
        for (const Separator& separator : separators_) {
            const int pivots = static_cast<int>(separator.points.size());
            const int border = update_of(separator).size;
            const int start = factors == Factors::kept ? result_.factor_size_ : zero_entry + 1;
            result_.fronts_.push_back({pivots, border, start, 0, 0, 0});
            result_.factor_size_ = std::max(result_.factor_size_, start + pivots * (pivots + 2 * border));
            largest_a_bs = std::max(largest_a_bs, pivots * border);
        }
        result_.workspace_size_ = result_.factor_size_ + largest_a_bs;
    }

    /// The updates come next. Each lives until its parent is eliminated, so two buffers for each depth serve them all.
    /// The last update goes to the caller.
    void lay_out_updates() {
        const auto buffer_of = [](const Separator& separator) { return 2 * separator.depth + separator.half; };
        std::vector<int> sizes(2 * (std::ranges::max(separators_, {}, &Separator::depth).depth + 1));
        for (std::size_t f = 0; f + 1 < separators_.size(); ++f) {
            int& size = sizes[buffer_of(separators_[f])];
            size = std::max(size, update_of(separators_[f]).entries());
        }
        std::vector<int> starts;
        for (const int size : sizes)
            starts.push_back(std::exchange(result_.workspace_size_, result_.workspace_size_ + size));
        for (std::size_t f = 0; f < separators_.size(); ++f)
            result_.fronts_[f].update = starts[buffer_of(separators_[f])];
    }

    /// The arm of the stencil at `row` that reaches `column`, if any does.
    [[nodiscard]] std::optional<Arm> arm_between(int row, int column) const {
        if (row == no_point || column == no_point) return std::nullopt;
        const int line = cells_.x + 1;
        if (column == row) return Arm::center;
        if (column == row - 1 && row % line != 0) return Arm::west;
        if (column == row + 1 && column % line != 0) return Arm::east;
        if (column == row - line) return Arm::south;
        if (column == row + line) return Arm::north;
        return std::nullopt;
    }

    /// Where the update of a child holds an entry; `zero_entry` if it does not.
    [[nodiscard]] int in_update(const Separator& parent, std::size_t half, int row, int column) const {
        if (half >= parent.children.size() || row == no_point || column == no_point) return zero_entry;
        const int r = in_child_[half][row];
        const int c = in_child_[half][column];
        if (r == no_point || c == no_point) return zero_entry;
        const int child = parent.children[half];
        return result_.fronts_[child].update + update_of(separators_[child]).at(r, c);
    }

    /// Calls `visit(row, column)` for the points of each entry of a front's update, in the order of storage.
    template <class Visit>
    void for_each_stored(const Separator& separator, const Visit& visit) const {
        constexpr int width = PanelLayout::width;
        const std::vector<int>& border = separator.border;
        const int size = update_of(separator).size;
        for (int i = 0; i < size; i += width) {
            for (int j = 0; j < (result_.symmetric_ ? i + width : size); j += width) {
                for (int e = 0; e < width * width; ++e) visit(border[i + e / width], border[j + e % width]);
            }
        }
    }

    /// Enters the children's borders in `in_child_`, or takes them out again.
    void mark_children(const Separator& parent, bool present) {
        for (std::size_t half = 0; half < parent.children.size(); ++half) {
            const auto& border = separators_[parent.children[half]].border;
            for (int b = 0; b < std::ssize(border) && border[b] != no_point; ++b)
                in_child_[half][border[b]] = present ? b : no_point;
        }
    }

    void tabulate(const Separator& separator, Front& front) {
        mark_children(separator, true);
        tabulate_pivots(separator, front);
        // The children's borders meet in the separator only, so at most one of them has an entry of the update.
        for_each_stored(separator, [&](int row, int column) {
            const int first = in_update(separator, 0, row, column);
            result_.sources_.push_back(first != zero_entry ? first : in_update(separator, 1, row, column));
        });
        mark_children(separator, false);

        constexpr int corner = 0;  // Nothing inside couples to it, so it can stand for padding.
        result_.points_.insert(result_.points_.end(), separator.points.begin(), separator.points.end());
        for (const int point : separator.border) result_.points_.push_back(point == no_point ? corner : point);
    }

    /// A_ss, the transpose of A_sb, and A_bs: the sums of the children's updates and the stencil.
    void tabulate_pivots(const Separator& separator, Front& front) {
        std::vector<Addition> from_stencil;
        int to = front.factors + front.border * front.pivots;
        const auto gather = [&](int row, int column) {
            const int first = in_update(separator, 0, row, column);
            const int second = in_update(separator, 1, row, column);
            result_.sources_.push_back(first != zero_entry ? first : second);
            if (first != zero_entry && second != zero_entry) {
                result_.additions_.push_back({to, second});
                ++front.child_additions;
            }
            if (const auto arm = arm_between(row, column)) from_stencil.push_back({to, row, *arm});
            ++to;
        };
        const auto gather_rows = [&](const std::vector<int>& points, bool transposed) {
            for (const int point : points) {
                for (const int pivot : separator.points) gather(transposed ? pivot : point, transposed ? point : pivot);
            }
        };
        gather_rows(separator.points, false);
        gather_rows(separator.border, true);
        if (!result_.symmetric_) gather_rows(separator.border, false);
        front.stencil_additions = static_cast<int>(from_stencil.size());
        result_.additions_.insert(result_.additions_.end(), from_stencil.begin(), from_stencil.end());
    }

    /// A_RR, which no front takes in, since the rim has no pivots.
    void add_rim_couplings() {
        int to = 0;
        for_each_stored(separators_.back(), [&](int row, int column) {
            if (const auto arm = arm_between(row, column)) {
                result_.additions_.push_back({to, row, *arm});
                ++result_.final_additions_;
            }
            ++to;
        });
    }

    Dissection& result_;
    Counts cells_;
    std::vector<Separator> separators_;
    std::array<std::vector<int>, 2> in_child_;  ///< For each half and each grid point, its position in that border.
};

Dissection::Dissection(Counts cells, bool symmetric, Rim rim, Factors factors) : symmetric_(symmetric) {
    const Builder builder(*this, cells, rim, factors);
}

FrontPlan Dissection::plan() const {
    return {symmetric_,
            static_cast<int>(fronts_.size()),
            fronts_.data(),
            points_.data(),
            static_cast<int>(points_.size()),
            sources_.data(),
            additions_.data(),
            final_additions_};
}

}  // namespace lumr
