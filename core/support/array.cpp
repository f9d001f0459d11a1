#include <lumr/core/support/array.hpp>

#include <sys/mman.h>
#include <algorithm>
#include <cstdint>
#include <map>
#include <mutex>

namespace lumr {
namespace {

constexpr std::align_val_t cache_line{64};
constexpr std::size_t page = 4096;
constexpr std::size_t huge_page = std::size_t{2} << 20;

#if defined(__SANITIZE_ADDRESS__)
#define LUMR_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define LUMR_SANITIZED
#endif
#endif

/// Sanitizers watch the heap only.
constexpr bool is_large([[maybe_unused]] std::size_t bytes) {
#ifdef LUMR_SANITIZED
    return false;
#else
    return bytes >= 16 * page;
#endif
}

constexpr std::size_t round_up(std::size_t bytes, std::size_t unit) {
    return (bytes + unit - 1) / unit * unit;
}

/// The bytes from `memory` to the start of the next huge page.
std::size_t to_huge_page(const char* memory) {
    const auto address = reinterpret_cast<std::uintptr_t>(memory);
    return round_up(address, huge_page) - address;
}

/// Hands out pieces of large mappings with huge pages. A fresh page costs several times as much as writing to it, so
/// freed pieces are used again; they go back to the system once they outweigh those in use.
class Pool {
public:
    char* take(std::size_t size) {
        const std::scoped_lock lock(mutex_);
        auto best = free_.end();
        for (auto piece = free_.begin(); piece != free_.end(); ++piece) {
            if (piece->second >= size && (best == free_.end() || piece->second < best->second)) best = piece;
        }
        if (best == free_.end()) best = grow(size);
        const auto [memory, length] = *best;
        free_.erase(best);
        if (length > size) free_[memory + size] = length - size;
        in_use_ += size;
        freed_ -= std::min(freed_, size);
        return memory;
    }

    void give_back(char* memory, std::size_t size) {
        const std::scoped_lock lock(mutex_);
        in_use_ -= size;
        freed_ += size;
        const auto piece = free_.emplace(memory, size).first;
        join_with_next(piece);
        if (piece != free_.begin()) join_with_next(std::prev(piece));
        if (freed_ > in_use_ / 2 + least_mapping) release();
    }

    void release_all() {
        const std::scoped_lock lock(mutex_);
        if (freed_ > 2 * huge_page) release();
    }

private:
    using Pieces = std::map<char*, std::size_t>;
    static constexpr std::size_t least_mapping = 16 * huge_page;

    void join_with_next(Pieces::iterator piece) {
        const auto next = std::next(piece);
        if (next == free_.end() || piece->first + piece->second != next->first) return;
        piece->second += next->second;
        free_.erase(next);
    }

    Pieces::iterator grow(std::size_t size) {
        // Map a page too many, and give back what lies outside the aligned part.
        size = std::max(round_up(size, huge_page), least_mapping);
        void* mapped = mmap(nullptr, size + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (mapped == MAP_FAILED) throw std::bad_alloc();
        const std::size_t lead = to_huge_page(static_cast<char*>(mapped));
        char* memory = static_cast<char*>(mapped) + lead;
        if (lead > 0) munmap(mapped, lead);
        munmap(memory + size, huge_page - lead);
#ifdef MADV_HUGEPAGE
        madvise(memory, size, MADV_HUGEPAGE);
#endif
        return free_.emplace(memory, size).first;
    }

    /// Unmaps the whole huge pages of every free piece.
    void release() {
        Pieces kept;
        for (const auto& [memory, size] : free_) {
            const std::size_t lead = std::min(to_huge_page(memory), size);
            const std::size_t whole = (size - lead) / huge_page * huge_page;
            if (whole > 0) munmap(memory + lead, whole);
            const std::size_t head = whole > 0 ? lead : size;
            if (head > 0) kept[memory] = head;
            if (size > head + whole) kept[memory + head + whole] = size - head - whole;
        }
        free_ = std::move(kept);
        freed_ = 0;
    }

    std::mutex mutex_;
    Pieces free_;
    std::size_t in_use_ = 0;
    std::size_t freed_ = 0;  ///< About how much of what is free has been touched.
};

Pool& pool() {
    static Pool* const instance = new Pool;  // Never destroyed: threads free their scratch arrays at exit.
    return *instance;
}

}  // namespace

void* allocate_aligned(std::size_t bytes) {
    return is_large(bytes) ? pool().take(round_up(bytes, page)) : ::operator new(bytes, cache_line);
}

void release_freed_arrays() {
    pool().release_all();
}

void free_aligned(void* memory, std::size_t bytes) noexcept {
    if (is_large(bytes)) {
        pool().give_back(static_cast<char*>(memory), round_up(bytes, page));
    } else {
        ::operator delete(memory, cache_line);
    }
}

}  // namespace lumr
