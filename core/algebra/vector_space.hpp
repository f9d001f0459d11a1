// Vectors that are spread over ranks, and their sums.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include <lumr/core/communicator.hpp>
#include <lumr/core/support/array.hpp>

namespace lumr {

/// Each rank holds a contiguous part of a vector, made of segments such as a tile's unknowns. A segment is summed in
/// order and the segments exactly, so no inner product depends on the number of threads or ranks.
class VectorSpace {
public:
    using View = std::span<const double>;

    VectorSpace() = default;
    /// From the lengths of this rank's segments.
    VectorSpace(Communicator communicator, const std::vector<std::size_t>& segment_lengths);
    /// `size` entries in this process alone.
    explicit VectorSpace(std::size_t size);

    [[nodiscard]] const Communicator& communicator() const { return communicator_; }
    /// The entries that this rank holds.
    [[nodiscard]] std::size_t size() const { return starts_.back(); }
    /// Where a segment starts in this rank's part.
    [[nodiscard]] std::size_t start(std::size_t segment) const { return starts_[segment]; }

    [[nodiscard]] Array zeros() const;
    [[nodiscard]] double dot(View a, View b) const;
    /// The inner product of `b` with each of `many`, in one pass and one collective operation.
    [[nodiscard]] std::vector<double> dots(std::span<const View> many, View b) const;
    /// The 2-norm, safe from overflow and underflow.
    [[nodiscard]] double norm(View a) const;

private:
    Communicator communicator_;
    std::vector<std::size_t> starts_{0};
};

/// Whether a sum of squares has kept clear of overflow and underflow.
constexpr bool is_safe_square(double square) {
    return square > 1e-250 && square < 1e300;
}

/// y = value
void fill(std::span<double> y, double value);
/// y = a x
void assign(std::span<double> y, double a, std::span<const double> x);
/// y = b y + a x
void update(std::span<double> y, double b, double a, std::span<const double> x);
/// y += the sum of weights[k] * many[k]
void add_combination(std::span<double> y, std::span<const double> weights, std::span<const VectorSpace::View> many);

}  // namespace lumr
