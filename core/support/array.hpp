// Storage for large arrays of numbers.
#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace lumr {

/// Memory aligned to a cache line and, if it is large, backed by huge pages: with small ones, first touching an
/// array takes longer than most of what lumr does with it.
void* allocate_aligned(std::size_t bytes);
void free_aligned(void* memory, std::size_t bytes) noexcept;

/// Freed arrays are kept for the next ones. This returns them to the system, before memory is asked for in another way.
void release_freed_arrays();

template <class T>
struct ArrayAllocator {
    using value_type = T;  // NOLINT(readability-identifier-naming): the standard's name

    ArrayAllocator() = default;
    template <class U>
    ArrayAllocator(const ArrayAllocator<U>& /*other*/) {}

    T* allocate(std::size_t count) { return static_cast<T*>(allocate_aligned(count * sizeof(T))); }
    void deallocate(T* memory, std::size_t count) noexcept { free_aligned(memory, count * sizeof(T)); }
    /// Leaves numbers uninitialised, so that the thread that fills a page is the first to touch it.
    template <class U>
    void construct(U* address) {
        ::new (static_cast<void*>(address)) U;
    }
    bool operator==(const ArrayAllocator&) const = default;
};

template <class T>
using ArrayOf = std::vector<T, ArrayAllocator<T>>;

/// `Array(n)` holds n numbers that are *not initialised*; `Array(n, 0.0)` holds zeros.
using Array = ArrayOf<double>;

/// At least `count` numbers of unspecified value in `scratch`, which only ever grows.
inline double* room_in(Array& scratch, std::size_t count) {
    if (scratch.size() < count) scratch = Array(count);
    return scratch.data();
}

}  // namespace lumr
