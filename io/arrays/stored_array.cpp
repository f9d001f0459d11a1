#include <lumr/io/arrays/stored_array.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>

namespace lumr {

StoredAxis axis_around(std::span<const double> centres, std::optional<std::size_t> named) {
    const std::size_t count = centres.size();
    StoredAxis axis{.cells = count, .named = named, .from_centres = true};
    if (count < 2) return axis;
    axis.edges.push_back(centres[0] - (centres[1] - centres[0]) / 2);
    for (std::size_t i = 1; i < count; ++i) axis.edges.push_back(std::midpoint(centres[i - 1], centres[i]));
    axis.edges.push_back(centres[count - 1] + (centres[count - 1] - centres[count - 2]) / 2);
    return axis;
}

void mark_missing(std::span<double> values, double mark) {
    if (!std::isfinite(mark)) {
        std::ranges::replace(values, mark, std::numeric_limits<double>::quiet_NaN());
        return;
    }
    // A mark such as the largest float is no measurement, and is often printed with six digits.
    constexpr double beyond_measurements = 1e30;
    constexpr double six_digits = 1e-5;
    constexpr double single_rounding = std::numeric_limits<float>::epsilon() / 2;
    const double slack = std::abs(mark) * (std::abs(mark) >= beyond_measurements ? six_digits : single_rounding);
    const auto is_mark = [&](double value) { return std::abs(value - mark) <= slack; };
    std::ranges::replace_if(values, is_mark, std::numeric_limits<double>::quiet_NaN());
}

std::string shape_of_picture(std::size_t columns, std::size_t rows, std::size_t dimension) {
    if (dimension == 1) return fmt::format("shape = [{}]", columns * rows);
    return fmt::format("shape = [{}, {}{}", columns, rows, dimension == 2 ? "]" : ", 1] and first_row = \"top\"");
}

bool is_monotonic(std::span<const double> numbers) {
    const auto never = [&](auto order) { return std::ranges::adjacent_find(numbers, order) == numbers.end(); };
    return std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); }) &&
           (never(std::greater_equal{}) || never(std::less_equal{}));
}

}  // namespace lumr
