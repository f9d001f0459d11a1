// A cell, cut into parts by planes that suit what lies in it.
#pragma once

#include <vector>

#include <lumr/tiles/domain/extent.hpp>
#include <lumr/tiles/features/box.hpp>

namespace lumr::features {

class SubGrid {
public:
    /// Of one part.
    explicit SubGrid(const Box& cell);

    /// Does nothing if there is a cut there already, to within rounding.
    void cut(int axis, double at);
    void cut_evenly(int axis, const Interval& span, int pieces);
    /// Takes on the cuts of another, of the same cell.
    void include(const SubGrid& other);
    /// Says that a jump may run through the parts, and not only between them.
    void mark_oblique() { is_oblique_ = true; }

    [[nodiscard]] bool is_oblique() const { return is_oblique_; }
    [[nodiscard]] const Box& cell() const { return cell_; }
    /// With the cell's two ends, which are equal where it is flat.
    [[nodiscard]] const std::vector<double>& cuts(int axis) const { return cuts_[axis]; }
    /// The first and the last.
    [[nodiscard]] Extent parts() const {
        return {{}, {std::ssize(cuts_[0]) - 2, std::ssize(cuts_[1]) - 2, std::ssize(cuts_[2]) - 2}};
    }
    /// The piece along an axis that has a coordinate, and how far through that piece it lies, from 0 to 1.
    [[nodiscard]] std::pair<std::int64_t, double> locate(int axis, double at) const;

    /// Of the cell's width.
    [[nodiscard]] double share(int axis, std::int64_t piece) const {
        return cell_.spans(axis) ? (cuts_[axis][piece + 1] - cuts_[axis][piece]) * inverse_widths_[axis] : 1;
    }
    [[nodiscard]] double share(const Index& part) const {
        return share(0, part[0]) * share(1, part[1]) * share(2, part[2]);
    }
    /// Where a piece is sampled: at its middle, or all but.
    [[nodiscard]] double middle(int axis, std::int64_t piece) const;

private:
    Box cell_;
    std::array<std::vector<double>, max_axes> cuts_;
    Position inverse_widths_{};
    bool is_oblique_ = false;
};

}  // namespace lumr::features
