#include <lumr/cli/run/problem_flags.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <filesystem>

#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/ranks.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/io/files/words.hpp>
#include <lumr/problems/builtin.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr::cli {
namespace {

// Each of these turns an option's value into TOML, which is stricter than people are: it has no "08" and no ".5".

std::string as_counts(std::string_view flag, std::string_view text) {
    const std::vector<int> counts = parse_numbers<int>(text, "xX");
    if (counts.empty()) {
        throw InputError(
            fmt::format("{0}: '{1}' is not a count; write {0} 8, or one for each axis, as in {0} 16x4", flag, text));
    }
    return counts.size() == 1 ? std::to_string(counts[0]) : fmt::format("[{}]", fmt::join(counts, ", "));
}

std::string as_integer(std::string_view flag, std::string_view text) {
    if (const auto number = parse_number<int>(text)) return std::to_string(*number);
    throw InputError(fmt::format("{}: '{}' is not a whole number of at most nine digits", flag, text));
}

std::string as_real(std::string_view flag, std::string_view text) {
    if (const auto number = parse_number<double>(text)) return fmt::format("{}", *number);
    throw InputError(fmt::format("{0}: '{1}' is not a number; write it as in {0} 1e-8", flag, text));
}

std::string as_word(std::string_view /*flag*/, std::string_view text) {
    return std::string(text);
}

Override parse_setting(std::string_view text) {
    const std::size_t equals = text.find('=');
    const std::string key(trimmed(text.substr(0, equals)));
    if (equals == std::string_view::npos || key.empty()) {
        throw InputError(fmt::format("--set: '{}' is not section.key=value, as in --set equation.k=2", text));
    }
    return {key, std::string(trimmed(text.substr(equals + 1))), "--set"};
}

Position parse_probe(std::string_view text, int dimension) {
    const std::vector<double> coordinates = parse_numbers<double>(text, ",");
    if (std::ssize(coordinates) != dimension) {
        constexpr std::array forms{"X, as in --probe 0.5", "X,Y, as in --probe 0.5,0.25",
                                   "X,Y,Z, as in --probe 0.5,0.25,1"};
        throw InputError(fmt::format("--probe: '{}' is not {}; the domain has {}", text, forms.at(dimension - 1),
                                     dimension_in_words(dimension)));
    }
    Position point{};
    std::ranges::copy(coordinates, point.begin());
    return point;
}

}  // namespace

std::vector<Override> ProblemFlags::overrides() const {
    std::vector<Override> result;
    for (const auto& setting : settings) result.push_back(parse_setting(setting));
    const auto add = [&](const char* flag, const char* key, const std::optional<std::string>& text, auto to_toml) {
        if (text) result.push_back({key, to_toml(flag, *text), flag});
    };
    add("--tiles", "domain.tiles", tiles, as_counts);
    add("--cells", "domain.cells", cells, as_counts);
    add("--max-level", "domain.max_level", max_level, as_integer);
    add("--method", "solver.method", method, as_word);
    add("--tol", "solver.tolerance", tolerance, as_real);
    add("--max-iterations", "solver.max_iterations", max_iterations, as_integer);
    add("--adapt", "solver.adapt", adapt, as_real);
    add("--threads", "solver.threads", threads, as_integer);
    return result;
}

ProblemFile open_problem(const std::string& name, const ProblemFlags& flags, std::vector<Override> defaults) {
    std::vector<Override> overrides = std::move(defaults);
    for (auto& each : flags.overrides()) overrides.push_back(std::move(each));
    std::optional<ProblemFile> read;
    collectively(world(), [&] {
        read = is_meant_as_builtin(name) ? parse_problem(require_builtin(name), name, overrides)
                                         : read_problem(name, overrides);
    });
    ProblemFile file = std::move(*read);
    file.options.communicator = world();
    for (const FieldSummary& field : file.fields) std::ranges::for_each(field.warnings, print_warning);
    std::ranges::for_each(file.warnings, print_warning);

    const int dimension = file.tessellation.dimension();
    for (const auto& text : flags.probes) {
        const Position& probe = file.probe_positions.emplace_back(parse_probe(text, dimension));
        if (!file.tessellation.place_at(probe)) {
            throw InputError(fmt::format("{}: the probe at {} is outside the domain; move it onto a tile", name,
                                         in_words(probe, dimension, 0)));
        }
        if (file.problem.time) file.problem.time->probes.push_back(probe);
    }
    return file;
}

}  // namespace lumr::cli
