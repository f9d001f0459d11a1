// Partial factorisation of one dense matrix, by LAPACK: the step that a multifrontal solver repeats.
#pragma once

#include <cstddef>
#include <span>

namespace lumr {

/// A view of the factors of [A11 A12; A21 A22], where the first `pivots` unknowns are eliminated. A positive definite
/// matrix gets Cholesky's factors, and only its lower triangle counts; any other gets A11^-1, from an LU with pivoting,
/// and A11^-1 A12.
struct DenseFront {
    int pivots = 0;
    int border = 0;
    bool positive = false;
    /// [A11; A21] column by column, then A12 unless the matrix is positive.
    double* factors = nullptr;

    [[nodiscard]] int size() const { return pivots + border; }
    [[nodiscard]] std::size_t stored() const {
        return static_cast<std::size_t>(pivots) * (size() + (positive ? 0 : border));
    }

    void clear(double* a22) const;
    /// Adds a matrix whose row and column k belong at `positions[k]`, which increase. `a22` is stored apart.
    void add(const double* matrix, std::span<const int> positions, double* a22) const;
    /// Factors, and turns `a22` into its Schur complement. Throws `ZeroPivotError`.
    void eliminate(double* a22) const;
    /// The two sweeps of a solve, on the front's `size()` values: the first leaves the border's load, and the second
    /// needs the border's solution.
    void forward(double* x) const;
    void backward(double* x) const;

private:
    [[nodiscard]] double* column(int k) const { return factors + static_cast<std::size_t>(k) * size(); }
    [[nodiscard]] double* a12(int j = 0) const { return column(pivots) + static_cast<std::size_t>(j) * pivots; }
};

}  // namespace lumr
