#include <lumr/bench/machine.hpp>

#include <algorithm>

#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/support/array.hpp>
#include <lumr/core/support/stopwatch.hpp>

namespace lumr::bench {

IsaVariants variants_for([[maybe_unused]] Isa isa) {
#ifdef __x86_64__
    if (isa == Isa::avx512) return {avx512::scalar_kernels, avx512::within_tile_kernels, avx512::peak};
    if (isa == Isa::avx2) return {avx2::scalar_kernels, avx2::within_tile_kernels, avx2::peak};
#endif
    return {portable::scalar_kernels, portable::within_tile_kernels, portable::peak};
}

double best_seconds(const std::vector<std::function<void()>>& jobs, double budget) {
    constexpr int trials = 4;
    const ThreadScope threads(static_cast<int>(jobs.size()));
    const auto seconds_each = [&](int repeats) {
        Stopwatch clock;
        parallel_for(jobs.size(), [&](std::size_t job) {
            for (int repeat = 0; repeat < repeats; ++repeat) jobs[job]();
        });
        return clock.lap() / repeats;
    };
    double best = seconds_each(1);
    for (int trial = 0; trial < trials; ++trial) {
        best = std::min(best, seconds_each(1 + static_cast<int>(budget / trials / std::max(best, 1e-7))));
    }
    return best;
}

MachineLimits measure_machine(Isa isa, int threads, double budget) {
    const auto reading_gbs = [&](std::size_t bytes) {
        const std::size_t half = bytes / sizeof(double) / 2;
        const std::vector<Array> arrays(threads, Array(2 * half, 1.0));
        std::vector<std::function<void()>> jobs;
        for (const Array& array : arrays)
            jobs.emplace_back([&] { kernels(isa).dot(array.data(), &array[half], half); });
        return 1e-9 * static_cast<double>(bytes) * threads / best_seconds(jobs, budget);
    };
    constexpr int rounds = 10000;
    const auto peak = variants_for(isa).peak;
    const std::vector<std::function<void()>> jobs(threads, [&] { peak(rounds); });
    return {isa, threads, 1e-9 * peak(rounds) * threads / best_seconds(jobs, budget), reading_gbs(256 << 10),
            reading_gbs((256 << 20) / threads / 128 * 128)};
}

}  // namespace lumr::bench
