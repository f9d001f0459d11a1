// Where the values on one rank's boxes are in an array.
//
// Each box holds its closed grid, row by row, so a point between two boxes is in both. Rows are padded to whole
// vectors, and a margin on either side lets a stencil reach past a box's edge. Padding and margins hold zeros.
#pragma once

#include <cstddef>
#include <vector>

#include <lumr/core/kernels/row_kernels.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/tiles/domain/extent.hpp>

namespace lumr::multilevel {

/// A *slab* is all the points with one index along this axis: a row in two dimensions, and a plane in three.
constexpr int slab_axis(int dimension) {
    return dimension == 3 ? 2 : 1;
}

struct Box {
    Box(int tree_node, const Extent& points, int dimension);

    int node;
    Extent extent;
    Index stride = {};  ///< Between neighbours along each axis.
    int length;         ///< Of a row, with its padding.
    int rows;           ///< In a slab.
    int slabs;
    std::ptrdiff_t margin;
    std::size_t start = 0;      ///< Of its lowest point, in the array.
    std::size_t first_row = 0;  ///< Among the rows of all boxes.

    [[nodiscard]] std::ptrdiff_t slab_size() const { return std::ptrdiff_t{length} * rows; }
    [[nodiscard]] std::ptrdiff_t size() const { return slab_size() * slabs; }
    [[nodiscard]] std::ptrdiff_t step(const Index& offset) const {
        return offset[0] + offset[1] * stride[1] + offset[2] * stride[2];
    }
    /// From `start`.
    [[nodiscard]] std::ptrdiff_t position(const Index& point) const { return step(point) - step(extent.low); }
    [[nodiscard]] Index point_at(std::ptrdiff_t position) const {
        return {extent.low[0] + position % stride[1], extent.low[1] + position % stride[2] / stride[1],
                extent.low[2] + position / stride[2]};
    }

    /// `values` points at the box's start.
    template <class T>
    void clear_margins(T* values) const {
        std::fill_n(values - margin, margin, T{});
        std::fill_n(values + size(), margin, T{});
    }
    template <class T>
    void clear(T* values) const {
        std::fill_n(values - margin, size() + 2 * margin, T{});
    }
};

struct Layout {
    std::vector<Box> boxes = {};  ///< In the order of their nodes.
    std::size_t size = 0;         ///< Of an array.
    std::size_t rows = 0;

    void add(Box box);
    /// The number of the box of this node, which must be here.
    [[nodiscard]] std::size_t find(int node) const;

    /// Calls `work(number, box)` on threads.
    template <class Work>
    void for_each(const Work& work) const {
        parallel_for(boxes.size(), [&](std::size_t b) { work(b, boxes[b]); });
    }
};

}  // namespace lumr::multilevel
