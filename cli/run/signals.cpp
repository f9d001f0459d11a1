#include <lumr/cli/run/signals.hpp>

#include <pthread.h>
#include <unistd.h>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <initializer_list>
#include <string_view>

#include <lumr/io/files/atomic_file.hpp>

namespace lumr::cli {
namespace {

using Clock = std::chrono::steady_clock;

pthread_t writer;
std::atomic<bool> is_deferring = false;
std::atomic<bool> has_deferred = false;
std::atomic<Clock::time_point> deferred_at;

/// Whether this SIGINT is the one that waits for the program.
bool defer() {
    if (!is_deferring) return false;
    // `timeout` sends its signal to the program and again to its group, which is one request.
    constexpr std::chrono::milliseconds echo(50);
    if (has_deferred.exchange(true)) return Clock::now() - deferred_at.load() < echo;
    deferred_at = Clock::now();
    constexpr std::string_view notice = "\nlumr: stopping after this step; interrupt again to end at once\n";
    if (::isatty(STDERR_FILENO) != 0) {
        [[maybe_unused]] const auto written = ::write(STDERR_FILENO, notice.data(), notice.size());
    }
    return true;
}

/// Ending by the signal, not by a status, tells a shell to stop its loop too.
void end_by(int signal) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

void on_signal(int signal) {
    // On any other thread, the writer could start a file between the cleaning and the end.
    if (::pthread_equal(::pthread_self(), writer) == 0) {
        ::pthread_kill(writer, signal);
        return;
    }
    const int interrupted_errno = errno;
    if (signal != SIGINT || !defer()) {
        remove_unfinished_files();
        end_by(signal);
    }
    errno = interrupted_errno;
}

}  // namespace

void handle_signals() {
    writer = ::pthread_self();
    std::signal(SIGXFSZ, SIG_IGN);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        // What was ignored, as under nohup, stays ignored.
        struct sigaction before {};
        ::sigaction(signal, nullptr, &before);
        if (before.sa_handler != SIG_IGN) std::signal(signal, on_signal);
    }
}

void defer_first_interrupt() {
    is_deferring = true;
}

bool was_interrupted() {
    return has_deferred;
}

void end_if_interrupted() {
    if (was_interrupted()) end_by(SIGINT);
}

}  // namespace lumr::cli
