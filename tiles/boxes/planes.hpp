// Several arrays on the same boxes.
#pragma once

#include <cstring>
#include <vector>

#include <lumr/core/support/array.hpp>
#include <lumr/tiles/boxes/layout.hpp>

namespace lumr::multilevel {

template <class T>
class Planes {
public:
    enum class Start {
        zeros,
        unset  ///< But for the margins.
    };

    Planes() = default;
    Planes(const Layout& layout, int count, Start start = Start::zeros)
        : count_(count), distance_(staggered(layout.size)), values_(count * distance_) {
        layout.for_each([&](std::size_t /*b*/, const Box& box) {
            for (int plane = 0; plane < count; ++plane)
                start == Start::zeros ? box.clear(on(box, plane)) : box.clear_margins(on(box, plane));
        });
    }

    [[nodiscard]] int count() const { return count_; }
    [[nodiscard]] T* data(int plane = 0) { return values_.data() + plane * distance_; }
    [[nodiscard]] const T* data(int plane = 0) const { return values_.data() + plane * distance_; }
    [[nodiscard]] T* on(const Box& box, int plane = 0) { return data(plane) + box.start; }
    [[nodiscard]] const T* on(const Box& box, int plane = 0) const { return data(plane) + box.start; }

    void clear(const Box& box) {
        for (int plane = 0; plane < count_; ++plane) box.clear(on(box, plane));
    }

    /// Notes which slabs and rows are the same as those before, in every plane. The values must not change afterwards.
    void find_repeats(const Layout& layout) {
        row_starts_.resize(layout.rows);
        is_even_.resize(layout.rows);
        layout.for_each([&](std::size_t /*b*/, const Box& box) {
            bool is_even = box.length > 2 * row_multiple;
            int* starts = &row_starts_[box.first_row];
            for (int slab = 0; slab < box.slabs; ++slab, starts += box.rows) {
                const std::ptrdiff_t first = slab * box.slab_size();
                if (slab > 0 && repeats(box, first, box.slab_size())) {
                    std::copy_n(starts - box.rows, box.rows, starts);
                    continue;
                }
                // A stencil reads the rows on both sides too, so those must be alike as well.
                for (int row = 0, alike = 0; row < box.rows; ++row) {
                    starts[row] = static_cast<int>(first + row * box.length);
                    alike = row > 0 && repeats(box, starts[row], box.length) ? alike + 1 : 0;
                    if (alike > 2) starts[row - 1] = starts[row - 2];
                    is_even = is_even && (alike > 0 || is_even_row(box, starts[row]));
                }
            }
            is_even_[box.first_row] = is_even ? 1 : 0;
        });
    }

    /// Where to read a row of a slab; slab -1 is in the margin. This is the shortcut for constant coefficients: all the
    /// rows that repeat are read from one of them, which stays in the cache.
    [[nodiscard]] std::ptrdiff_t row_start(const Box& box, int slab, int row) const {
        if (slab < 0 || row_starts_.empty()) return slab * box.slab_size() + std::ptrdiff_t{row} * box.length;
        return row_starts_[box.first_row + slab * box.rows + row];
    }
    [[nodiscard]] std::ptrdiff_t slab_start(const Box& box, int slab) const { return row_start(box, slab, 0); }
    /// As for a `RowStencil`.
    [[nodiscard]] bool has_even_rows(const Box& box) const { return !is_even_.empty() && is_even_[box.first_row] != 0; }
    /// Of the rows of one slab, once the repeats are known.
    [[nodiscard]] const int* row_starts(const Box& box, int slab) const {
        return &row_starts_[box.first_row + slab * box.rows];
    }

private:
    /// Planes that are a whole number of pages apart would compete for the same lines of the cache.
    static std::size_t staggered(std::size_t size) {
        constexpr std::size_t page = 4096 / sizeof(T);
        constexpr std::size_t five_lines = 5 * 64 / sizeof(T);
        return size < page ? size : (size / page + 1) * page + five_lines;
    }

    /// Whether `count` values from `first` on are the same as those just before them.
    [[nodiscard]] bool repeats(const Box& box, std::ptrdiff_t first, std::ptrdiff_t count) const {
        for (int plane = 0; plane < count_; ++plane) {
            const T* values = on(box, plane) + first;
            if (std::memcmp(values, values - count, count * sizeof(T)) != 0) return false;
        }
        return true;
    }

    /// A stencil reads one entry earlier too.
    [[nodiscard]] bool is_even_row(const Box& box, std::ptrdiff_t start) const {
        for (int plane = 0; plane < count_; ++plane) {
            const T* middle = on(box, plane) + start + row_multiple;
            if (std::memcmp(middle - 1, middle, (box.length - 2 * row_multiple) * sizeof(T)) != 0) return false;
        }
        return true;
    }

    int count_ = 0;
    std::size_t distance_ = 0;
    ArrayOf<T> values_;
    std::vector<int> row_starts_;
    std::vector<char> is_even_;  ///< Of a box, at its first row.
};

/// Room for the values on one box, with its margins. `Tag` tells apart those that a thread needs at the same time.
template <class T, class Tag>
T* scratch_for(const Box& box) {
    thread_local ArrayOf<T> scratch;
    const auto size = static_cast<std::size_t>(box.size() + 2 * box.margin);
    if (scratch.size() < size) scratch = ArrayOf<T>(size);
    return scratch.data() + box.margin;
}

}  // namespace lumr::multilevel
