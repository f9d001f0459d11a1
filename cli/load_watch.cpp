// OpenBLAS maps a buffer for each core as it is loaded, before `main`. Where `ulimit -v` leaves no room for them it
// tries again for ever. So under such a limit a timer runs while the libraries start, and ends the program if they
// never do.
#include <sys/time.h>
#include <unistd.h>
#include <cmath>
#include <csignal>
#include <string_view>

#include <lumr/cli/commands.hpp>
#include <lumr/core/support/memory_limits.hpp>

namespace lumr::cli {
namespace {

/// Of processor time, so that a busy machine or a slow disk does not count. The libraries take some milliseconds.
constexpr int seconds_to_load = 2;

bool is_watching_load = false;

void give_up_loading(int /*signal*/) {
    constexpr std::string_view message =
        "lumr: error: ulimit -v or -d leaves no room to load OpenBLAS, which maps 0.13 GB for each thread; raise the "
        "limit, or set OMP_NUM_THREADS lower\n";
    [[maybe_unused]] const auto written = ::write(STDERR_FILENO, message.data(), message.size());
    ::_exit(static_cast<int>(ExitStatus::no_resource));
}

void set_load_timer(int seconds) {
    const itimerval timer{.it_interval = {}, .it_value = {.tv_sec = seconds, .tv_usec = 0}};
    ::setitimer(ITIMER_PROF, &timer, nullptr);
}

void start_watching_load() {
    is_watching_load = std::isfinite(address_space_limit());
    if (!is_watching_load) return;
    std::signal(SIGPROF, give_up_loading);
    set_load_timer(seconds_to_load);
}

/// The loader calls what is in this section before it starts any library, and the program's constructors after all.
[[gnu::used, gnu::section(".preinit_array")]] void (*const before_libraries)() = start_watching_load;

[[gnu::constructor]] void stop_watching_load() {
    if (!is_watching_load) return;
    set_load_timer(0);
    std::signal(SIGPROF, SIG_DFL);
}

}  // namespace
}  // namespace lumr::cli
