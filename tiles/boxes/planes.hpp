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

    /// Notes which slabs are the same as the one below, in every plane. The values must not change afterwards.
    void find_repeats(const Layout& layout) {
        first_alike_.resize(layout.slabs);
        layout.for_each([&](std::size_t /*b*/, const Box& box) {
            int* first = &first_alike_[box.first_slab];
            for (int slab = 0; slab < box.slabs; ++slab)
                first[slab] = slab > 0 && repeats(box, slab) ? first[slab - 1] : slab;
        });
    }

    /// Where to read a slab, or for -1 the margin. This is the shortcut for constant coefficients: all the slabs that
    /// repeat are read from the first of them, which stays in the cache.
    [[nodiscard]] std::ptrdiff_t slab_start(const Box& box, int slab) const {
        return (slab < 0 || first_alike_.empty() ? slab : first_alike_[box.first_slab + slab]) * box.slab_size();
    }

private:
    /// Planes that are a whole number of pages apart would compete for the same lines of the cache.
    static std::size_t staggered(std::size_t size) {
        constexpr std::size_t page = 4096 / sizeof(T);
        constexpr std::size_t five_lines = 5 * 64 / sizeof(T);
        return size < page ? size : (size / page + 1) * page + five_lines;
    }

    [[nodiscard]] bool repeats(const Box& box, int slab) const {
        for (int plane = 0; plane < count_; ++plane) {
            const T* values = on(box, plane) + slab * box.slab_size();
            if (std::memcmp(values, values - box.slab_size(), box.slab_size() * sizeof(T)) != 0) return false;
        }
        return true;
    }

    int count_ = 0;
    std::size_t distance_ = 0;
    ArrayOf<T> values_;
    std::vector<int> first_alike_;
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
