// A square matrix that solvers can be held to.
#pragma once

#include <optional>

#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/core/operator.hpp>

namespace lumr {

/// b - A x
inline Array residual_of(const Operator& a, std::span<const double> b, std::span<const double> x) {
    Array result(b.size());
    a.apply(x, result);
    update(result, -1, 1, b);
    return result;
}

/// A x = b. As an operator it is the matrix A, whose product must stay accurate where the terms of a row all but
/// cancel: the verdict on a solve rests on it. Every rank calls each member.
class LinearSystem : public Operator {
public:
    [[nodiscard]] virtual const VectorSpace& space() const = 0;
    /// The right-hand side b.
    [[nodiscard]] virtual std::span<const double> load() const = 0;

    [[nodiscard]] virtual Array residual(std::span<const double> x) const { return residual_of(*this, load(), x); }
    [[nodiscard]] virtual double residual_norm(std::span<const double> x) const { return space().norm(residual(x)); }
};

/// An approximate solution: x + remainder, where the remainder is what rounding took from x.
struct Iterate {
    Array x;
    std::optional<Array> remainder = {};
};

}  // namespace lumr
