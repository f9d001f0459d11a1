// Small dense matrices, stored column by column. T is a double for one matrix, or a Pack for a batch in lock step.
#pragma once

#include <lumr/core/kernels/pack.hpp>

namespace lumr::LUMR_ISA {

/// Subtracts multiples of the `Pivots` rows from row k on, which are already reduced, from `Rows` rows from `first`.
template <int Pivots, int Rows, class T>
void eliminate_from_rows(T* a, int n, int k, int first) {
    const T* pivots = a + k * n;
    T* rows = a + first * n;
    T factors[Rows][Pivots];
    for (int r = 0; r < Rows; ++r) {
        for (int p = 0; p < Pivots; ++p) {
            factors[r][p] = rows[r * n + k + p];
            rows[r * n + k + p] = 0.0;
        }
    }
    for (int j = 0; j < n; ++j) {
        T entries[Rows];
        for (int r = 0; r < Rows; ++r) entries[r] = rows[r * n + j];
        for (int p = 0; p < Pivots; ++p) {
            const T pivot = pivots[p * n + j];
            for (int r = 0; r < Rows; ++r) entries[r] -= factors[r][p] * pivot;
        }
        for (int r = 0; r < Rows; ++r) rows[r * n + j] = entries[r];
    }
}

/// Gauss-Jordan steps on `Pivots` columns from k on. Taking several at once saves loads and stores.
template <int Pivots, class T>
void eliminate_columns(T* a, int n, int k) {
    for (int p = k; p < k + Pivots; ++p) {
        T* row = a + p * n;
        const T reciprocal = T(1.0) / row[p];
        row[p] = 1.0;
        for (int j = 0; j < n; ++j) row[j] *= reciprocal;
        for (int other = k; other < k + Pivots; ++other) {
            if (other != p) eliminate_from_rows<1, 1>(a, n, p, other);
        }
    }
    constexpr int rows = registers_for<T> >= 32 ? 4 : registers_for<T> >= 16 ? 2 : 1;
    const auto sweep = [&](int i, int end) {
        for (; i + rows <= end; i += rows) eliminate_from_rows<Pivots, rows>(a, n, k, i);
        for (; i < end; ++i) eliminate_from_rows<Pivots, 1>(a, n, k, i);
    };
    sweep(0, k);
    sweep(k + Pivots, n);
}

/// Replaces `a` by its inverse: Gauss-Jordan elimination without pivoting. It works on the transpose, whose rows are
/// contiguous, and the inverse of the transpose is the transpose of the inverse.
template <class T>
void invert(T* a, int n) {
    constexpr int pivots = registers_for<T> >= 8 ? 4 : 2;
    int k = 0;
    for (; k + pivots <= n; k += pivots) eliminate_columns<pivots>(a, n, k);
    if (n - k == 3) eliminate_columns<3>(a, n, k);
    if (n - k == 2) eliminate_columns<2>(a, n, k);
    if (n - k == 1) eliminate_columns<1>(a, n, k);
}

/// Calls `use(i, (a x)_i)` for `Rows` rows from `first`. Their sums stay in registers while the matrix streams by.
template <int Rows, class T, class Use>
[[gnu::always_inline]] inline void multiply_rows(const T* a, int n, int first, const T* x, const Use& use) {
    T sums[Rows];
    a += first;
#pragma GCC unroll 16
    for (int r = 0; r < Rows; ++r) sums[r] = a[r] * x[0];
    for (int j = 1; j < n; ++j) {
        const T xj = x[j];
        a += n;
#pragma GCC unroll 16
        for (int r = 0; r < Rows; ++r) sums[r] += a[r] * xj;
    }
#pragma GCC unroll 16
    for (int r = 0; r < Rows; ++r) use(first + r, sums[r]);
}

/// Calls `use(i, (a x)_i)` for every row. Tiles of 2^k cells have lines of 2^k - 1 points, hence the sizes.
template <class T, class Use>
[[gnu::always_inline]] inline void multiply(const T* a, int n, const T* x, const Use& use) {
    int i = 0;
    if constexpr (registers_for < T >> 16) {
        for (; n - i >= 16; i += 16) multiply_rows<16>(a, n, i, x, use);
        if (n - i == 15) return multiply_rows<15>(a, n, i, x, use);
    }
    if constexpr (registers_for<T> >= 8) {
        for (; n - i >= 7; i += 7) multiply_rows<7>(a, n, i, x, use);
    }
    for (; n - i >= 3; i += 3) multiply_rows<3>(a, n, i, x, use);
    for (; i < n; ++i) multiply_rows<1>(a, n, i, x, use);
}

}  // namespace lumr::LUMR_ISA
