#include <lumr/io/formula/rounding.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace lumr {
namespace {

constexpr double last_digit = std::numeric_limits<double>::epsilon();

/// A grid line is three or four operations away from the numbers in the file.
constexpr double roundings_of_a_coordinate = 3;

/// Slopes are measured over this many roundings: enough for the change to stand out from the result's own rounding,
/// and for a value beside a pole to stay far larger than its rounding.
constexpr double roundings_in_a_step = 1024;

/// A step that changes the result by less than this part of it has crossed no jump that matters.
constexpr double unsuspicious_change = 1e-8;

double zero_within(double value, double rounding) {
    return std::abs(value) <= rounding ? 0 : value;
}

/// An infinite value has no digits to doubt.
double finite_or_zero(double rounding) {
    return std::isfinite(rounding) ? rounding : 0;
}

/// Repeats an operation with some of its arguments moved.
class MovedArguments {
public:
    /// `given` is the result, then the arguments, then their roundings.
    MovedArguments(const FormulaOperation& operation, const double* const* given, std::size_t points)
        : operation_(operation), given_(given), points_(points) {}

    /// The results where each argument in [first, last) is `move(argument, its rounding)`.
    template <class Move>
    void results(std::size_t first, std::size_t last, Move move, std::vector<double>& into) const {
        thread_local std::vector<double> moved;
        moved.resize((last - first) * points_);
        std::vector<const double*> arguments(given_ + 1, given_ + 1 + operation_.arity);
        for (std::size_t i = first; i < last; ++i) {
            double* const values = moved.data() + (i - first) * points_;
            std::transform(arguments[i], arguments[i] + points_, given_[1 + operation_.arity + i], values, move);
            arguments[i] = values;
        }
        into.resize(points_);
        operation_.apply(arguments.data(), into);
    }

    /// Whether at some point an argument is within its rounding of 0.
    [[nodiscard]] bool has_doubtful_zero() const {
        for (std::size_t i = 1; i <= operation_.arity; ++i) {
            for (std::size_t p = 0; p < points_; ++p) {
                if (std::abs(given_[i][p]) <= given_[i + operation_.arity][p]) return true;
            }
        }
        return false;
    }

private:
    const FormulaOperation& operation_;
    const double* const* given_;
    std::size_t points_;
};

void find_rounding(const FormulaOperation& operation, const double* const* given, std::span<double> rounding) {
    const double* const result = given[0];
    const MovedArguments moved(operation, given, rounding.size());
    thread_local std::vector<double> above;
    thread_local std::vector<double> below;

    // What would be 0 if its arguments were, as x^2 and abs(x) would, is all rounding. No slope shows that.
    const bool doubtful = moved.has_doubtful_zero();
    if (doubtful) moved.results(0, operation.arity, zero_within, above);
    for (std::size_t p = 0; p < rounding.size(); ++p)
        rounding[p] = finite_or_zero(std::abs(result[p]) * (doubtful && above[p] == 0 ? 1 : last_digit));

    // Where two arguments of min or max tie, neither alone moves the result both ways.
    const std::size_t together = operation.role == FormulaOperation::Role::extreme ? operation.arity : 1;
    for (std::size_t i = 0; i < operation.arity; i += together) {
        // A step may cross a jump, as of floor or atan2, or give NaN. So where it changes much, the opposite step is
        // tried too, and the smaller change counts.
        moved.results(
            i, i + together, [](double a, double error) { return a + roundings_in_a_step * error; }, above);
        bool has_below = false;
        for (std::size_t p = 0; p < rounding.size(); ++p) {
            double change = std::abs(above[p] - result[p]);
            if (std::isnan(change) || change > unsuspicious_change * std::abs(result[p])) {
                const auto back = [](double a, double error) { return a - roundings_in_a_step * error; };
                if (!std::exchange(has_below, true)) moved.results(i, i + together, back, below);
                change = std::fmin(change, std::abs(below[p] - result[p]));
            }
            rounding[p] += finite_or_zero(change) / roundings_in_a_step;
        }
    }
}

double order_of(double a, double b, double rounding_of_a, double rounding_of_b) {
    const double left = zero_within(a, rounding_of_a);
    const double right = zero_within(b, rounding_of_b);
    const double slack = left == 0 || right == 0 ? 0 : rounding_of_a + rounding_of_b;
    if (left == right || std::abs(left - right) <= slack) return 0;
    return left < right ? -1 : left > right ? 1 : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace

FormulaOperation own_rounding() {
    const auto rounding = [](double value) { return finite_or_zero(last_digit * std::abs(value)); };
    return pointwise<0>("rounding", rounding, FormulaOperation::Role::datum);
}

FormulaOperation coordinate_rounding(double reach) {
    const auto rounding = [reach](double value) {
        return finite_or_zero(roundings_of_a_coordinate * last_digit * std::max(reach, std::abs(value)));
    };
    return pointwise<0>(fmt::format("rounding within {}", reach), rounding, FormulaOperation::Role::datum);
}

FormulaOperation rounding_through(const FormulaOperation& operation) {
    const auto apply = [operation](const double* const* given, std::span<double> rounding) {
        find_rounding(operation, given, rounding);
    };
    return {"rounding of " + operation.name, 1 + 2 * operation.arity, apply, FormulaOperation::Role::datum};
}

FormulaOperation order_within_rounding() {
    return pointwise<0, 1, 2, 3>("order", order_of, FormulaOperation::Role::datum);
}

FormulaOperation radicand_within_rounding() {
    const auto radicand = [](double a, double rounding) { return a < 0 ? zero_within(a, rounding) : a; };
    return pointwise<0, 1>("radicand", radicand, FormulaOperation::Role::radicand);
}

}  // namespace lumr
