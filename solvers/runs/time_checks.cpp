#include <lumr/solvers/runs/time_checks.hpp>

#include <fmt/format.h>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/solvers/stepping/instants.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

void check_span(const Time& time) {
    if (!std::isfinite(time.end - time.start) || time.end <= time.start)
        throw InputError(fmt::format("time.end, {}, must be finite and after time.start, {}", time.end, time.start));
    constexpr double fewest_instants = 1000;
    const double shortest = fewest_instants * stepping::instant(time.end, time.start);
    if (const double length = std::min(time.end - time.start, time.step.value_or(time.end - time.start));
        length > 0 && length < shortest) {
        throw InputError(
            fmt::format("a time of {} is lost in the rounding of times from {} to {}; count from the start", length,
                        time.start, time.end));
    }
}

void check_steps(const Time& time) {
    if (time.step && !(*time.step > 0 && std::isfinite(*time.step)))
        throw InputError(fmt::format("time.step must be a positive number, not {}", *time.step));
    if (!(time.tolerance >= 1e-10 && time.tolerance < 1))
        throw InputError(fmt::format("time.tolerance must be at least 1e-10 and below 1, not {}", time.tolerance));
    if (time.max_steps < 1) throw InputError(fmt::format("time.max_steps must be at least 1, not {}", time.max_steps));
}

void check_outputs(const Time& time, const Tessellation& tessellation) {
    for (std::size_t k = 0; k < time.outputs.size(); ++k) {
        const double t = time.outputs[k];
        if (!(t >= time.start && t <= time.end))
            throw InputError(
                fmt::format("time.outputs: {} is not between the start, {}, and the end, {}", t, time.start, time.end));
        if (k > 0 && t <= time.outputs[k - 1])
            throw InputError(fmt::format("time.outputs must ascend, but {} follows {}", t, time.outputs[k - 1]));
    }
    for (const Position& probe : time.probes) {
        if (!tessellation.place_at(probe))
            throw InputError(
                fmt::format("the probe {} is outside the domain", in_words(probe, tessellation.dimension(), 0)));
    }
}

}  // namespace

void check_start(const Tessellation& tessellation, const Problem& problem, const Options& options) {
    if (options.initial && (options.initial->reads().t || options.initial->reads().u))
        throw InputError("solver.initial is a first guess, so neither t nor u can stand in it");
    if (!problem.time) return;
    const Time& time = *problem.time;
    if (options.initial)
        throw InputError("solver.initial is for a steady problem; one in time starts from time.initial");
    if (time.initial && time.initial->reads().u) throw InputError("time.initial gives u, so u cannot stand in it");
    check_span(time);
    check_steps(time);
    check_outputs(time, tessellation);
}

}  // namespace lumr
