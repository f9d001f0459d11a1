#include <gtest/gtest.h>
#include <csignal>
#include <cstdlib>
#include <memory>

#include <lumr/core/parallel/serial_blas.hpp>
#include <lumr/core/subdomains.hpp>

namespace lumr {
namespace {

void partition_a_chain() {
    constexpr int size = 200;
    std::vector<SparseMatrix::Entry> entries;
    for (int row = 1; row < size; ++row) entries.push_back({row, row - 1, 1});
    EXPECT_EQ(Subdomains::by_graph(SparseMatrix(size, size, entries), 4).count, 4);
}

TEST(Metis, LeavesTheHostsRandomNumbersAlone) {
    std::srand(7);
    const std::vector expected{std::rand(), std::rand()};
    std::srand(7);
    EXPECT_EQ(std::rand(), expected[0]);
    partition_a_chain();
    EXPECT_EQ(std::rand(), expected[1]);
}

TEST(Metis, LeavesTheHostsSignalHandlersAlone) {
    for (const int signal : {SIGTERM, SIGABRT}) {
        struct sigaction own {};
        own.sa_sigaction = [](int, siginfo_t*, void*) {};
        own.sa_flags = SA_SIGINFO | SA_RESTART;
        struct sigaction before {};
        ::sigaction(signal, &own, &before);
        partition_a_chain();
        struct sigaction after {};
        ::sigaction(signal, &before, &after);
        EXPECT_EQ(after.sa_sigaction, own.sa_sigaction);
        EXPECT_EQ(after.sa_flags & (SA_SIGINFO | SA_RESTART | SA_RESETHAND), own.sa_flags);
    }
}

int pool_threads = 4;

TEST(SerialBlas, RestoresThePoolWhenTheLastOfOverlappingSolvesEnds) {
    auto first = std::make_unique<SerialBlas>();
    auto second = std::make_unique<SerialBlas>();
    first.reset();
    EXPECT_EQ(pool_threads, 1);
    second.reset();
    EXPECT_EQ(pool_threads, 4);
}

}  // namespace
}  // namespace lumr

// These stand in for the controls of the pthread flavour of OpenBLAS, whichever BLAS is installed.
extern "C" {
int openblas_get_parallel() {
    return 1;
}
int openblas_get_num_threads() {
    return lumr::pool_threads;
}
void openblas_set_num_threads(int count) {
    lumr::pool_threads = count;
}
}
