// A square matrix that solvers can be held to.
#pragma once

#include <lumr/core/operator.hpp>
#include <lumr/core/vector_space.hpp>

namespace lumr {

/// b - A x
inline Array residual_of(const Operator& a, std::span<const double> b, std::span<const double> x) {
    Array result(b.size());
    a.apply(x, result);
    update(result, -1, 1, b);
    return result;
}

/// As an operator it is the matrix A. Every rank calls each member.
class LinearSystem : public Operator {
public:
    [[nodiscard]] virtual const VectorSpace& space() const = 0;
    [[nodiscard]] virtual Array diagonal() const = 0;

    [[nodiscard]] virtual double residual_norm(std::span<const double> b, std::span<const double> x) const {
        return space().norm(residual_of(*this, b, x));
    }
};

}  // namespace lumr
