#include <lumr/core/parallel/serial_blas.hpp>

#include <dlfcn.h>
#include <mutex>

namespace lumr {
namespace {

/// Which BLAS runs is decided when the program is loaded, so OpenBLAS's controls are looked up then.
template <class Function>
Function* openblas(const char* name) {
    return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
}

bool has_thread_pool() {
    constexpr int pthread_flavour = 1;
    static auto* const flavour = openblas<int()>("openblas_get_parallel");
    return flavour != nullptr && flavour() == pthread_flavour;
}

void set_pool_threads(int count) {
    openblas<void(int)>("openblas_set_num_threads")(count);
}

/// The pool belongs to the process, so the first `SerialBlas` stops it and the last restores it.
struct BlasPool {
    std::mutex mutex;
    int stoppers = 0;
    int threads = 0;  ///< What it had before.
} blas_pool;

}  // namespace

SerialBlas::SerialBlas() {
    if (!has_thread_pool()) return;
    const std::scoped_lock lock(blas_pool.mutex);
    if (blas_pool.stoppers++ > 0) return;
    blas_pool.threads = openblas<int()>("openblas_get_num_threads")();
    set_pool_threads(1);
}

SerialBlas::~SerialBlas() {
    if (!has_thread_pool()) return;
    const std::scoped_lock lock(blas_pool.mutex);
    if (--blas_pool.stoppers == 0) set_pool_threads(blas_pool.threads);
}

}  // namespace lumr
