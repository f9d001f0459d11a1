#include <lumr/cli/run/signals.hpp>

#include <pthread.h>
#include <csignal>
#include <initializer_list>

#include <lumr/io/files/atomic_file.hpp>

namespace lumr::cli {
namespace {

pthread_t writer;

void clean_up_and_end(int signal) {
    // On any other thread, the writer could start a file between the cleaning and the end.
    if (::pthread_equal(::pthread_self(), writer) == 0) {
        ::pthread_kill(writer, signal);
        return;
    }
    remove_unfinished_files();
    // Ending by the signal, not by a status, tells a shell to stop its loop too.
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

}  // namespace

void handle_signals() {
    writer = ::pthread_self();
    std::signal(SIGXFSZ, SIG_IGN);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        // What was ignored, as under nohup, stays ignored.
        struct sigaction before {};
        ::sigaction(signal, nullptr, &before);
        if (before.sa_handler != SIG_IGN) std::signal(signal, clean_up_and_end);
    }
}

}  // namespace lumr::cli
