#include <lumr/core/support/host_state.hpp>

#include <pthread.h>
#include <cstdlib>

namespace lumr {
namespace {

std::mutex host_state_mutex;

}  // namespace

SigtermBlock::SigtermBlock() {
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGTERM);
    ::pthread_sigmask(SIG_BLOCK, &blocked, &previous_);
}

SigtermBlock::~SigtermBlock() {
    ::pthread_sigmask(SIG_SETMASK, &previous_, nullptr);
}

// In the GNU C library `rand` is `random`, whose state can be exchanged.
HostStateGuard::HostStateGuard()
    : lock_(host_state_mutex),
      host_random_state_(::initstate(1, reinterpret_cast<char*>(own_random_state_.data()), sizeof own_random_state_)) {
    ::sigaction(SIGTERM, nullptr, &on_terminate_);
    ::sigaction(SIGABRT, nullptr, &on_abort_);
}

HostStateGuard::~HostStateGuard() {
    ::sigaction(SIGTERM, &on_terminate_, nullptr);
    ::sigaction(SIGABRT, &on_abort_, nullptr);
    ::setstate(host_random_state_);
}

}  // namespace lumr
