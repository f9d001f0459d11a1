#include <lumr/io/results/stored_times.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <functional>
#include <span>

#include <lumr/core/error.hpp>

namespace lumr {
namespace {

/// Times agree to so many digits: 3 * 0.1 is found as 0.3, and so is every time as a message lists it.
constexpr int digits = 12;

std::string listed(std::span<const double> times) {
    return fmt::format("{:.{}g}", fmt::join(times, ", "), digits + 1);
}

/// All of a short list. Of a long one, its ends and what lies around the `middle`.
std::string listed_around(std::span<const double> times, std::size_t middle) {
    constexpr std::size_t most_listed = 20;
    if (times.size() <= most_listed) return listed(times);
    const std::size_t first = std::min(middle - std::min(middle, most_listed / 2), times.size() - most_listed);
    return fmt::format("{} times from {} to {}, among them {}", times.size(), listed(times.first(1)),
                       listed(times.last(1)), listed(times.subspan(first, most_listed)));
}

}  // namespace

std::vector<double> read_times(const hdf5::File& file) {
    if (!file.has(times_dataset) && !file.has("report/t")) return {};
    std::vector<double> times = file.read<double>(times_dataset);
    if (!std::ranges::all_of(times, [](double t) { return std::isfinite(t); }) ||
        std::ranges::adjacent_find(times, std::greater_equal()) != times.end()) {
        throw InputError("/tiles/times must be finite and increase");
    }
    if (times.empty() || times.back() != file.read_scalar<double>("report/t"))
        throw InputError("/tiles/times does not end at /report/t");
    return times;
}

std::size_t nearest(const std::vector<double>& times, double t) {
    return std::ranges::min_element(times, {}, [t](double time) { return std::abs(time - t); }) - times.begin();
}

void require_among(const std::vector<double>& times, double t, std::string_view file) {
    if (times.empty()) throw InputError(fmt::format("{} holds a steady solution, which has no times", file));
    const std::size_t found = nearest(times, t);
    if (std::abs(times[found] - t) <= std::pow(10.0, -digits) * std::abs(times[found])) return;
    throw InputError(fmt::format("{} has no state at t = {}; it holds {}", file, t, listed_around(times, found)));
}

void turn_back(Report& report, double t) {
    Evolution& evolution = report.evolution.value();
    const auto found = std::ranges::find(evolution.times, t, &Output::t);
    const Output output = found != evolution.times.end() ? *found : Output{.min = NAN, .max = NAN, .integral = NAN};
    evolution.t = t;
    report.min = output.min;
    report.max = output.max;
    report.integral = output.integral;
    report.outflow = output.outflow;
    report.balance.reset();
    report.error_max.reset();
}

}  // namespace lumr
