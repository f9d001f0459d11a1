#include <lumr/core/parallel/exact_sum.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include <lumr/core/parallel/transport.hpp>

namespace lumr {

constexpr std::uint64_t digit_mask = 0xffffffff;

void ExactSum::add(double term) {
    // term = +-mantissa * 2^(position - 1074)
    const auto bits = std::bit_cast<std::uint64_t>(term);
    const auto exponent = static_cast<int>((bits >> 52) & 0x7ff);
    if (exponent == 0x7ff) {
        ++digits_.back();
        return;
    }
    const std::uint64_t leading_bit = std::uint64_t{1} << 52;
    const std::uint64_t mantissa = (bits & (leading_bit - 1)) | (exponent > 0 ? leading_bit : 0);
    const int position = std::max(exponent - 1, 0);
    const int shift = position % 32;
    const std::int64_t sign = term < 0 ? -1 : 1;
    const std::uint64_t upper = mantissa >> (32 - shift);
    std::int64_t* digit = &digits_[position / 32];
    digit[0] += sign * static_cast<std::int64_t>((mantissa << shift) & digit_mask);
    digit[1] += sign * static_cast<std::int64_t>(upper & digit_mask);
    digit[2] += sign * static_cast<std::int64_t>(upper >> 32);
}

void ExactSum::add(const ExactSum& other) {
    for (std::size_t i = 0; i < digits_.size(); ++i) digits_[i] += other.digits_[i];
}

double ExactSum::value() const {
    if (digits_.back() != 0) return std::numeric_limits<double>::quiet_NaN();
    // Carrying into balanced digits, from -2^31 to 2^31, leaves nothing to cancel.
    double sum = 0;
    std::int64_t carry = 0;
    for (int i = 0; i < digit_count; ++i) {
        std::int64_t digit = digits_[i] + carry;
        carry = (digit + (std::int64_t{1} << 31)) >> 32;
        digit -= carry * (std::int64_t{1} << 32);
        if (digit != 0) sum += std::ldexp(static_cast<double>(digit), 32 * i - 1074);
    }
    return sum;
}

std::vector<double> ExactSum::totals(std::span<const ExactSum> sums, const Communicator& communicator) {
    std::vector<std::int64_t> digits;
    for (const ExactSum& sum : sums) digits.insert(digits.end(), sum.digits_.begin(), sum.digits_.end());
    communicator.transport().sum(digits);
    std::vector<double> values;
    for (std::size_t k = 0; k < sums.size(); ++k) {
        ExactSum total;
        std::copy_n(&digits[k * total.digits_.size()], total.digits_.size(), total.digits_.begin());
        values.push_back(total.value());
    }
    return values;
}

}  // namespace lumr
