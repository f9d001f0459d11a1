// A square matrix that solvers can be held to.
#pragma once

#include <lumr/core/operator.hpp>
#include <lumr/core/vector_space.hpp>

namespace lumr {

/// As an operator it is the matrix A. Every rank calls each member.
class LinearSystem : public Operator {
public:
    [[nodiscard]] virtual const VectorSpace& space() const = 0;
    [[nodiscard]] virtual Array diagonal() const = 0;

    [[nodiscard]] Array residual(std::span<const double> b, std::span<const double> x) const {
        Array result(x.size());
        apply(x, result);
        update(result, -1, 1, b);
        return result;
    }
    [[nodiscard]] virtual double residual_norm(std::span<const double> b, std::span<const double> x) const {
        return space().norm(residual(b, x));
    }
};

}  // namespace lumr
