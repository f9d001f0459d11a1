#include <lumr/core/parallel/blas_turn.hpp>

#include <dlfcn.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <cmath>
#include <condition_variable>
#include <mutex>
#include <vector>

#include <lumr/core/error.hpp>
#include <lumr/core/support/memory_limits.hpp>

namespace lumr {
namespace {

/// OpenBLAS's BUFFER_SIZE on x86-64, and a little for the pages that it adds.
constexpr std::size_t blas_buffer_bytes = std::size_t{129} << 20;

bool can_map(std::size_t bytes) {
    void* trial = ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (trial == MAP_FAILED) return false;
    ::munmap(trial, bytes);
    return true;
}

class BlasBuffers {
public:
    [[nodiscard]] bool are_rationed() const { return rationed_; }

    void borrow() {
        const std::scoped_lock first_in_line(queue_);
        std::unique_lock lock(mutex_);
        if (lent_ == mapped_ && has_room_for_another()) {
            returned_.wait(lock, [this] { return lent_ == 0; });
            if (has_room_for_another()) map_another();
        }
        if (mapped_ == 0) {
            throw ResourceError(fmt::format(
                "the {:.3g} GB that ulimit -v or -d allows leave no room for the {:.3g} GB that OpenBLAS works in; "
                "raise "
                "the limit, or set OMP_NUM_THREADS lower, since OpenBLAS holds as much again for each thread",
                address_space_limit() / 1e9, blas_buffer_bytes / 1e9));
        }
        returned_.wait(lock, [this] { return lent_ < mapped_; });
        ++lent_;
    }

    void give_back() {
        const std::scoped_lock lock(mutex_);
        --lent_;
        returned_.notify_one();
    }

private:
    /// A second buffer only brings speed, so it must not take the last of the room.
    [[nodiscard]] bool has_room_for_another() const { return can_map((mapped_ == 0 ? 1 : 2) * blas_buffer_bytes); }

    /// Only a buffer that is taken while all the others are held is a new one.
    void map_another() {
        std::vector<void*> held(mapped_ + 1);
        for (void*& buffer : held) buffer = take_(0);
        for (void* buffer : held) free_(buffer);
        ++mapped_;
    }

    void* (*take_)(int) = reinterpret_cast<void* (*)(int)>(::dlsym(RTLD_DEFAULT, "blas_memory_alloc"));
    void (*free_)(void*) = reinterpret_cast<void (*)(void*)>(::dlsym(RTLD_DEFAULT, "blas_memory_free"));
    bool rationed_ = take_ != nullptr && free_ != nullptr && std::isfinite(address_space_limit());
    std::mutex queue_;  ///< Keeps newcomers out while one thread waits for the buffers to come back.
    std::mutex mutex_;
    std::condition_variable returned_;
    int mapped_ = 0;
    int lent_ = 0;
};

BlasBuffers& blas_buffers() {
    static BlasBuffers buffers;
    return buffers;
}

}  // namespace

BlasTurn::BlasTurn() {
    if (blas_buffers().are_rationed()) blas_buffers().borrow();
}

BlasTurn::~BlasTurn() {
    if (blas_buffers().are_rationed()) blas_buffers().give_back();
}

}  // namespace lumr
