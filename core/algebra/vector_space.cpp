#include <lumr/core/algebra/vector_space.hpp>

#include <algorithm>
#include <cmath>
#include <mutex>

#include <lumr/core/kernels/simd.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/core/parallel/parallel.hpp>

namespace lumr {
namespace {

/// Fewer entries than this are not worth a thread.
constexpr std::size_t grain = 8192;

std::vector<std::size_t> even_segments(std::size_t size) {
    constexpr std::size_t length = 1024;
    std::vector<std::size_t> lengths(size / length, length);
    lengths.push_back(size % length);
    return lengths;
}

}  // namespace

VectorSpace::VectorSpace(Communicator communicator, const std::vector<std::size_t>& segment_lengths)
    : communicator_(std::move(communicator)) {
    for (const std::size_t length : segment_lengths) starts_.push_back(starts_.back() + length);
}

VectorSpace::VectorSpace(std::size_t size) : VectorSpace({}, even_segments(size)) {}

Array VectorSpace::zeros() const {
    Array result(size());
    fill(result, 0.0);
    return result;
}

double VectorSpace::dot(View a, View b) const {
    return dots({&a, 1}, b)[0];
}

std::vector<double> VectorSpace::dots(std::span<const View> many, View b) const {
    const auto dot_kernel = kernels().dot;
    const std::size_t segments = starts_.size() - 1;
    std::vector<ExactSum> sums(many.size());
    std::mutex mutex;
    parallel_ranges(segments, 1 + segments * grain / (1 + size() * many.size()), [&](auto first, auto last) {
        std::vector<ExactSum> partial(many.size());
        for (std::size_t segment = first; segment < last; ++segment) {
            const std::size_t begin = starts_[segment];
            for (std::size_t k = 0; k < many.size(); ++k) {
                partial[k].add(dot_kernel(many[k].data() + begin, b.data() + begin, starts_[segment + 1] - begin));
            }
        }
        const std::scoped_lock lock(mutex);
        for (std::size_t k = 0; k < many.size(); ++k) sums[k].add(partial[k]);
    });
    return ExactSum::totals(sums, communicator_);
}

double VectorSpace::norm(View a) const {
    const double square = dot(a, a);
    if (is_safe_square(square)) return std::sqrt(square);
    double largest = 0;
    for (const double value : a) largest = std::isnan(value) ? value : std::max(largest, std::abs(value));
    largest = max_over_ranks(communicator_, largest);
    if (largest == 0 || !std::isfinite(largest)) return largest;
    Array scaled(a.size());
    std::ranges::transform(a, scaled.begin(), [&](double value) { return value / largest; });
    return largest * std::sqrt(dot(scaled, scaled));
}

void fill(std::span<double> y, double value) {
    parallel_ranges(y.size(), grain, [&](auto first, auto last) { std::fill_n(&y[first], last - first, value); });
}

void assign(std::span<double> y, double a, std::span<const double> x) {
    parallel_ranges(y.size(), grain, [=](auto first, auto last) {
        for (std::size_t i = first; i < last; ++i) y[i] = a * x[i];
    });
}

void update(std::span<double> y, double b, double a, std::span<const double> x) {
    parallel_ranges(y.size(), grain, [=](auto first, auto last) {
        for (std::size_t i = first; i < last; ++i) y[i] = b * y[i] + a * x[i];
    });
}

void add_combination(std::span<double> y, std::span<const double> weights, std::span<const VectorSpace::View> many) {
    constexpr std::size_t cached = 1024;
    const auto axpy = kernels().axpy;
    parallel_ranges(y.size(), cached + grain / (1 + many.size()), [&](auto first, auto last) {
        for (std::size_t i = first; i < last; i += cached) {
            const std::size_t count = std::min(cached, last - i);
            for (std::size_t k = 0; k < weights.size(); ++k) axpy(weights[k], &many[k][i], &y[i], count);
        }
    });
}

}  // namespace lumr
