#include <lumr/core/algebra/superlu_memory.hpp>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace lumr {
namespace {

thread_local SuperLuMemory* living_superlu_memory = nullptr;

}  // namespace

SuperLuMemory::SuperLuMemory() {
    living_superlu_memory = this;
}

SuperLuMemory::~SuperLuMemory() {
    living_superlu_memory = nullptr;
    if (std::uncaught_exceptions() == exceptions_before_) return;
    for (void* block : blocks_) std::free(block);
}

void* SuperLuMemory::take(std::size_t bytes) {
    void* block = std::malloc(bytes);
    if (living_superlu_memory == nullptr) return block;
    if (block == nullptr) throw std::bad_alloc();
    living_superlu_memory->replace(nullptr, block);
    return block;
}

void SuperLuMemory::give_back(void* block) {
    if (living_superlu_memory != nullptr) living_superlu_memory->replace(block, nullptr);
    std::free(block);
}

void SuperLuMemory::replace(const void* from, void* to) {
    if (auto* const entry = std::ranges::find(blocks_, from); entry != blocks_.end()) *entry = to;
}

}  // namespace lumr

// Weak, so that a static SuperLU still links. It then keeps its own ways.
extern "C" {
[[gnu::weak]] void* superlu_malloc(std::size_t bytes) {
    return lumr::SuperLuMemory::take(bytes);
}

[[gnu::weak]] void superlu_free(void* block) {
    lumr::SuperLuMemory::give_back(block);
}
}
