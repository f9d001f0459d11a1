// The keys of [time], and the `initial` that it shares with [solver].
#include <lumr/io/input/problem_sections.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <limits>

#include <lumr/io/files/words.hpp>
#include <lumr/tiles/varying.hpp>

namespace lumr {
namespace {

/// Each has a row in the report. A larger count is a slip, which would fill the memory before the first step.
constexpr int most_outputs = 1'000'000;

/// No formula ends so, as no name in one has a point.
bool names_result_file(const Setting& setting) {
    if (!setting.is(Setting::Kind::string)) return false;
    const std::string text = lower_case(setting.string());
    return text.ends_with(".h5") || text.ends_with(".hdf") || text.ends_with(".hdf5") || text.ends_with(".vtkhdf");
}

/// The start or the end, if only rounding tells `t` from it, as it does 3 * 0.1 from 0.3.
double snapped(double t, const Time& time) {
    constexpr double rounding = 4 * std::numeric_limits<double>::epsilon();
    for (const double limit : {time.start, time.end}) {
        if (std::abs(t - limit) <= rounding * std::abs(limit)) return limit;
    }
    return t;
}

std::vector<double> even_times(const Time& time, int intervals) {
    std::vector<double> times;
    for (int i = 1; i < intervals; ++i) times.push_back(time.start + (time.end - time.start) * i / intervals);
    times.push_back(time.end);
    return times;
}

}  // namespace

InitialValue SectionReader::initial(const Setting& setting, const std::filesystem::path& folder) const {
    const bool is_table = setting.is(Setting::Kind::table);
    if (!is_table && !names_result_file(setting)) {
        const Coefficient formula = coefficient(setting);
        if (formula.reads().u) setting.fail("u cannot stand here, as this is what gives u its first value");
        return {formula};
    }
    if (is_table) setting.allow_only({"file", "t"});
    const Setting& file = is_table ? setting.require("file", "file = \"run.h5\"") : setting;
    StoredField::Source source{.where = setting.where(), .file = folder / file.string(), .dimension = dimension_};
    if (const Setting* t = is_table ? setting.find("t") : nullptr) source.t = constant(*t);
    const auto stored = std::make_shared<StoredField>(source);
    return {as_coefficient(stored), stored};
}

void SectionReader::read_steps(const Setting& section, Time& time) const {
    const Setting* tolerance = section.find("tolerance");
    const Setting* step = section.find("step");
    if (tolerance != nullptr && step != nullptr) {
        if (step->is_override() == tolerance->is_override()) {
            step->fail(fmt::format("there is a tolerance too ({}); steps are fixed or they adapt, so keep one",
                                   tolerance->origin()));
        }
        // An override cannot delete the file's key, so it displaces it.
        (step->is_override() ? tolerance : step) = nullptr;
    }
    if (tolerance != nullptr) time.tolerance = fraction(*tolerance, "1e-4");
    if (step != nullptr) {
        time.step = constant(*step);
        if (*time.step <= 0) step->expected("a positive length of time");
    }
    if (const auto* most = section.find("max_steps")) time.max_steps = whole(*most, 1);
}

std::vector<double> SectionReader::output_times(const Setting& setting, const Time& time, bool is_resumed) const {
    if (!setting.is(Setting::Kind::array)) {
        const double count = constant(setting);
        if (count != std::floor(count) || count < 1 || count > most_outputs) {
            setting.expected(
                fmt::format("a list of times, as in [8, 16], or a count of even intervals from 1 to {}", most_outputs));
        }
        return even_times(time, static_cast<int>(count));
    }
    std::vector<double> times;
    for (const Setting& item : setting.items("times")) {
        const double t = snapped(constant(item), time);
        if (!times.empty() && t <= times.back())
            item.fail(fmt::format("the times must increase, but {} follows {}", t, times.back()));
        if (t > time.end) item.fail(fmt::format("{} is after the end, which is {}", t, time.end));
        if (t < time.start && !is_resumed) item.fail(fmt::format("{} is before the start, which is {}", t, time.start));
        times.push_back(t);
    }
    if (is_resumed) std::erase_if(times, [&](double t) { return t <= time.start; });  // The earlier run has these.
    return times;
}

Time SectionReader::time(const Setting& section, const std::optional<InitialValue>& initial,
                         FieldReading reading) const {
    section.allow_only({"end", "start", "initial", "tolerance", "step", "outputs", "max_steps"});
    const Setting& end = section.require("end", "the time at which to stop, as in end = 10");
    Time result{.end = constant(end)};
    read_steps(section, result);
    if (initial) result.initial = initial->values;

    bool is_resumed = false;
    if (const auto* start = section.find("start")) {
        result.start = constant(*start);
    } else if (initial && initial->stored) {
        if (reading == FieldReading::when_used) return result;
        const auto& evolution = initial->stored->solution().report().evolution;
        is_resumed = evolution.has_value();
        if (evolution) result.start = evolution->t;
    }
    if (result.end <= result.start) {
        end.fail(fmt::format("{} is not after the start, which is {}{}", result.end, result.start,
                             is_resumed ? ", the time of the stored result; end later, or give a start" : ""));
    }
    if (!std::isfinite(result.end - result.start)) end.fail("this is too far from the start to be computed with");
    if (result.initial) result.initial = at_time(*result.initial, result.start);
    if (const auto* outputs = section.find("outputs")) result.outputs = output_times(*outputs, result, is_resumed);
    return result;
}

}  // namespace lumr
