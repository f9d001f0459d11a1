// Sums that do not depend on the order of their terms.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <lumr/core/communicator.hpp>

namespace lumr {

/// a + b rounded, and exactly what the rounding took (Knuth).
inline std::pair<double, double> two_sum(double a, double b) {
    const double sum = a + b;
    const double taken = sum - a;
    return {sum, (a - (sum - taken)) + (b - taken)};
}

/// Adds doubles without rounding, in fixed point over their whole range. Each tile contributes one term to a global
/// sum, so the result is the same to the last bit however tiles are spread over threads and ranks.
class ExactSum {
public:
    void add(double term);
    void add(const ExactSum& other);
    /// The sum, rounded; NaN if any term was not finite.
    [[nodiscard]] double value() const;

    /// The values of several sums over all ranks, in one collective operation.
    static std::vector<double> totals(std::span<const ExactSum> sums, const Communicator& communicator);
    [[nodiscard]] double total(const Communicator& communicator) const { return totals({this, 1}, communicator)[0]; }

private:
    static constexpr int digit_count = 67;
    /// Digits of 32 bits, with room to carry 2^31 terms. One more entry counts the terms that were not finite.
    std::array<std::int64_t, digit_count + 1> digits_{};
};

}  // namespace lumr
