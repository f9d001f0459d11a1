#include <lumr/io/pictures/axis.hpp>

#include <fmt/format.h>
#include <cstdint>

namespace lumr {
namespace {

/// digits * 10^exponent. Labels are made from integers, so that no rounding shows in them.
struct Decimal {
    std::int64_t digits = 0;
    int exponent = 0;

    [[nodiscard]] double value() const { return static_cast<double>(digits) * std::pow(10.0, exponent); }
};

/// The least of 1, 2 and 5 times a power of ten that is `wanted` or more.
Decimal round_step(double wanted) {
    const int exponent = static_cast<int>(std::floor(std::log10(wanted)));
    for (const int digit : {1, 2, 5}) {
        if (const Decimal step{digit, exponent}; step.value() >= wanted * (1 - 1e-9)) return step;
    }
    return {1, exponent + 1};
}

/// Whether numbers of this size are short without an exponent.
bool is_moderate(double size) {
    return size >= 1e-3 && size <= 1e5;
}

std::string label(Decimal number, bool positional) {
    if (number.digits == 0) return "0";
    if (positional) return fmt::format("{:.{}f}", number.value(), std::max(0, -number.exponent));
    std::string digits = std::to_string(std::abs(number.digits));
    const int exponent = number.exponent + static_cast<int>(digits.size()) - 1;
    digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.size() > 1) digits.insert(1, 1, '.');
    return fmt::format("{}{}e{}", number.digits < 0 ? "-" : "", digits, exponent);
}

}  // namespace

Axis Axis::linear(Range range, double least_step) {
    constexpr double largest = std::numeric_limits<double>::max();
    const double size = std::max(std::abs(range.low), std::abs(range.high));
    if (range.empty() || size < 1e-290) return {Scale::linear, {-1, 1}, least_step};
    if (range.high - range.low <= 1e-12 * size) {
        range = {std::max(range.low - size / 10, -largest), std::min(range.high + size / 10, largest)};
    }
    return {Scale::linear, range, least_step};
}

Axis Axis::logarithmic(Range range) {
    if (range.empty()) range = {1, 1};
    const double low = std::floor(std::log10(range.low));
    return {Scale::logarithmic, {low, std::max(low + 1, std::ceil(std::log10(range.high)))}, 1};
}

std::vector<Tick> Axis::ticks(int intervals) const {
    const double half_length = high_ / 2 - low_ / 2;
    const Decimal step = round_step(std::max(least_step_, std::min(half_length / intervals * 2, 1e308)));
    const auto first = static_cast<std::int64_t>(std::ceil(low_ / step.value() - 1e-9));
    const auto last = static_cast<std::int64_t>(std::floor(high_ / step.value() + 1e-9));
    const bool positional = scale_ == Scale::linear
                                ? is_moderate(std::max(std::abs(low_), std::abs(high_)))
                                : is_moderate(std::pow(10, low_) * 1.01) && is_moderate(std::pow(10, high_) * 0.99);
    std::vector<Tick> result;
    for (std::int64_t n = first; n <= last; ++n) {
        const Decimal here{n * step.digits, step.exponent};
        const double along = (here.value() / 2 - low_ / 2) / half_length;
        if (scale_ == Scale::linear) {
            result.push_back({along, label(here, positional)});
            continue;
        }
        const auto decade = static_cast<int>(std::lround(here.value()));
        result.push_back({along, label({1, decade}, positional)});
        if (n == last || 3 * (high_ - low_) > intervals) continue;
        for (const int digit : {2, 5}) {
            result.push_back({along + std::log10(digit) / (high_ - low_), label({digit, decade}, positional)});
        }
    }
    if (reversed_) {
        std::ranges::reverse(result);
        for (Tick& tick : result) tick.fraction = 1 - tick.fraction;
    }
    return result;
}

}  // namespace lumr
