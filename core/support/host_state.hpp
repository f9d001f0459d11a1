// Keeping other libraries away from what belongs to the program that calls lumr.
#pragma once

#include <array>
#include <csignal>
#include <cstdint>
#include <mutex>

namespace lumr {

/// Holds SIGTERM back from this thread while it lives, and for good from the threads that it starts meanwhile.
class SigtermBlock {
public:
    SigtermBlock();
    SigtermBlock(const SigtermBlock&) = delete;
    SigtermBlock& operator=(const SigtermBlock&) = delete;
    ~SigtermBlock();

private:
    sigset_t previous_{};
};

/// For a call to METIS, or to a library that may use it. METIS seeds `rand()` and draws from it; it also takes SIGTERM
/// and SIGABRT for its own errors, and puts their handlers back without their flags. While this lives, `rand()` has a
/// state of its own and SIGTERM waits; then the state and the handlers are as they were. Only one lives at a time.
class HostStateGuard {
public:
    HostStateGuard();
    HostStateGuard(const HostStateGuard&) = delete;
    HostStateGuard& operator=(const HostStateGuard&) = delete;
    ~HostStateGuard();

private:
    std::scoped_lock<std::mutex> lock_;
    SigtermBlock block_;
    struct sigaction on_terminate_ {};
    struct sigaction on_abort_ {};
    std::array<std::int32_t, 32> own_random_state_{};  ///< The size selects the generator: this is the default one.
    char* host_random_state_;
};

}  // namespace lumr
