// The boxes on which coefficients are looked at: cells, faces, blocks of them, and parts of them.
#pragma once

#include <array>
#include <span>

#include <lumr/tiles/domain/extent.hpp>
#include <lumr/tiles/features/interval.hpp>

namespace lumr::features {

// Those of intervals would hide these of indices.
using lumr::operator+;
using lumr::operator-;

/// Along some axes it may be flat, as a face or a line is.
struct Box {
    int dimension = 0;
    std::array<Interval, max_axes> along = {};
    Position slack = {};  ///< The rounding of a coordinate.
    /// The grid lines that cross it, where it is a block of cells. A jump on one of them cuts no cell.
    std::array<std::span<const double>, max_axes> lines = {};
    Interval t = {};
    Interval u = {};
    /// If set, the box is a stretch of time along its first axis, and the coordinates may be any in this one.
    const Box* space = nullptr;

    [[nodiscard]] bool spans(int axis) const { return !along[axis].is_point(); }
    [[nodiscard]] Axes axes() const {
        return (spans(0) ? only(0) : 0) | (spans(1) ? only(1) : 0) | (spans(2) ? only(2) : 0);
    }
    [[nodiscard]] Position centre() const { return {along[0].middle(), along[1].middle(), along[2].middle()}; }
    /// Its length, area or volume, along the axes that it spans.
    [[nodiscard]] double measure() const {
        double product = 1;
        for (int axis = 0; axis < dimension; ++axis) product *= spans(axis) ? along[axis].width() : 1;
        return product;
    }

    /// The coordinates that count as in it: not its ends, so that a jump there is outside; but where it is flat, all
    /// that rounding may have meant.
    [[nodiscard]] Interval inside(int axis) const {
        const double margin = spans(axis) ? std::min(slack[axis], along[axis].width() / 4) : -slack[axis];
        return {along[axis].low + margin, along[axis].high - margin};
    }

    [[nodiscard]] Box with(int axis, const Interval& part) const {
        Box result = *this;
        result.along[axis] = part;
        return result;
    }
};

}  // namespace lumr::features
