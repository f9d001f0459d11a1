#include <lumr/tiles/domain/tile_lines.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

/// The short decimal that `line` is but for the rounding of numbers as large as `scale`, or else `line`: two thirds
/// of 0.3 is 0.2, not 0.19999999999999998.
double as_meant(double line, double scale) {
    constexpr int digits = 12;
    constexpr int highest_exact_power = 22;  // Of 10, in a double.
    const double decimals = digits - std::ceil(std::log10(scale));
    if (decimals < 0 || decimals > highest_exact_power) return line;
    const double shift = std::pow(10.0, decimals);
    const double decimal = std::round(line * shift) / shift + 0.0;  // The sum turns -0 into 0.
    return std::abs(decimal - line) <= 4 * std::numeric_limits<double>::epsilon() * scale ? decimal : line;
}

}  // namespace

void check_lines(const std::vector<double>& lines, int axis) {
    if (lines.size() < 2) {
        throw InputError(fmt::format("{0} needs at least its two ends, as in {0} = [0, 1]", axis_letters[axis]));
    }
    for (std::size_t i = 1; i < lines.size(); ++i) {
        if (!std::isfinite(lines[i] - lines[i - 1]) || lines[i] <= lines[i - 1]) {
            throw InputError(fmt::format("the tile lines in {} must be finite and increase, but {} follows {}",
                                         axis_letters[axis], lines[i], lines[i - 1]));
        }
    }
}

void check_resolvable(const std::vector<double>& lines, std::int64_t cells, int axis) {
    for (std::size_t i = 1; i < lines.size(); ++i) {
        const double spacing = (lines[i] - lines[i - 1]) / static_cast<double>(cells);
        if (spacing < 64 * std::numeric_limits<double>::epsilon() * std::abs(lines[i])) {
            throw InputError(
                fmt::format("cells of width {:.3g} at {} = {} are lost in rounding; move the origin nearer", spacing,
                            axis_letters[axis], lines[i]));
        }
    }
}

double reach_of(double low, double high) {
    return std::max(-low, high);
}

std::vector<double> divided(const std::vector<double>& lines, std::int64_t count, int axis) {
    check_lines(lines, axis);
    const int intervals = static_cast<int>(lines.size()) - 1;
    if (count < 1 || count % intervals != 0) {
        throw InputError(
            fmt::format("{} tiles along {} do not fit the {} that the map or the tile lines give; use a multiple of {}",
                        count, axis_letters[axis], intervals, intervals));
    }
    const auto parts = static_cast<int>(count / intervals);
    std::vector<double> result;
    for (int i = 0; i < intervals; ++i) {
        result.push_back(lines[i]);
        for (int part = 1; part < parts; ++part) {
            const double line = lines[i] + (lines[i + 1] - lines[i]) * part / parts;
            result.push_back(as_meant(line, reach_of(lines[i], lines[i + 1])));
        }
    }
    result.push_back(lines.back());
    return result;
}

std::int64_t common_count(const std::vector<double>& lines, std::int64_t in_map, int axis) {
    check_lines(lines, axis);
    const int intervals = static_cast<int>(lines.size()) - 1;
    if (intervals % in_map != 0 && in_map % intervals != 0) {
        throw InputError(fmt::format("the map has {} tiles along {} and the tile lines give {}; make them agree",
                                     in_map, axis_letters[axis], intervals));
    }
    return std::max<std::int64_t>(intervals, in_map);
}

std::pair<int, int> intervals_at(const std::vector<double>& lines, double position) {
    const double slack = 8 * std::numeric_limits<double>::epsilon() * reach_of(lines.front(), lines.back());
    const auto first = std::lower_bound(lines.begin(), lines.end(), position - slack) - lines.begin() - 1;
    const auto last = std::upper_bound(lines.begin(), lines.end(), position + slack) - lines.begin() - 1;
    return {static_cast<int>(first), static_cast<int>(last)};
}

double unevenness(const std::vector<double>& lines) {
    std::vector<double> widths(lines.size());
    std::adjacent_difference(lines.begin(), lines.end(), widths.begin());
    const auto [narrowest, widest] = std::minmax_element(widths.begin() + 1, widths.end());
    return *widest / *narrowest;
}

}  // namespace lumr
