#include <lumr/core/serial_blas.hpp>

#include <dlfcn.h>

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

}  // namespace

SerialBlas::SerialBlas() {
    if (!has_thread_pool()) return;
    pool_threads_ = openblas<int()>("openblas_get_num_threads")();
    set_pool_threads(1);
}

SerialBlas::~SerialBlas() {
    if (pool_threads_ > 0) set_pool_threads(pool_threads_);
}

}  // namespace lumr
