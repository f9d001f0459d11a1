#include <lumr/core/array.hpp>

#include <sys/mman.h>
#include <cstdint>

namespace lumr {
namespace {

constexpr std::align_val_t cache_line{64};
constexpr std::size_t huge_page = std::size_t{2} << 20;

/// Sanitizers watch the heap only.
constexpr bool is_large([[maybe_unused]] std::size_t bytes) {
#ifdef __SANITIZE_ADDRESS__
    return false;
#else
    return bytes >= huge_page / 4;
#endif
}

std::size_t whole_pages(std::size_t bytes) {
    return (bytes + huge_page - 1) / huge_page * huge_page;
}

}  // namespace

void* allocate_aligned(std::size_t bytes) {
    if (!is_large(bytes)) return ::operator new(bytes, cache_line);
    // Map a page too many, and give back what lies outside the aligned part.
    const std::size_t size = whole_pages(bytes);
    void* mapped = mmap(nullptr, size + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr): the system's macro
    const auto address = reinterpret_cast<std::uintptr_t>(mapped);
    const std::size_t lead = whole_pages(address) - address;
    char* memory = static_cast<char*>(mapped) + lead;
    if (lead > 0) munmap(mapped, lead);
    munmap(memory + size, huge_page - lead);
#ifdef MADV_HUGEPAGE
    madvise(memory, size, MADV_HUGEPAGE);
#endif
    return memory;
}

void free_aligned(void* memory, std::size_t bytes) noexcept {
    if (is_large(bytes)) {
        munmap(memory, whole_pages(bytes));
    } else {
        ::operator delete(memory, cache_line);
    }
}

}  // namespace lumr
