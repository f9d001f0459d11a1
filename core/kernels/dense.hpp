// Small dense matrices, stored row by row. T is a double for one matrix, or a Pack for a batch in lock step.
#pragma once

#include <lumr/core/kernels/pack.hpp>

namespace lumr::LUMR_ISA {

/// Replaces `a` by its inverse: Gauss-Jordan elimination without pivoting.
template <class T>
void invert(T* a, int n) {
    for (int k = 0; k < n; ++k) {
        T* pivot_row = a + k * n;
        const T reciprocal = T(1.0) / pivot_row[k];
        pivot_row[k] = 1.0;
        for (int j = 0; j < n; ++j) pivot_row[j] *= reciprocal;
        for (int i = 0; i < n; ++i) {
            if (i == k) continue;
            T* row = a + i * n;
            const T factor = row[k];
            row[k] = 0.0;
            for (int j = 0; j < n; ++j) row[j] -= factor * pivot_row[j];
        }
    }
}

/// Calls `use(i, (a x)_i)` for `Rows` rows from `first`. Their sums are independent, which hides the adder's latency.
template <int Rows, class M, class T, class Use>
void multiply_rows(const M* a, int n, int first, const T* x, const Use& use) {
    T sums[Rows];
    a += first * n;
    for (int r = 0; r < Rows; ++r) sums[r] = a[r * n] * x[0];
    for (int j = 1; j < n; ++j) {
        const T xj = x[j];
        for (int r = 0; r < Rows; ++r) sums[r] += a[r * n + j] * xj;
    }
    for (int r = 0; r < Rows; ++r) use(first + r, sums[r]);
}

/// Calls `use(i, (a x)_i)` for every row.
template <class M, class T, class Use>
void multiply(const M* a, int n, const T* x, const Use& use) {
    int i = 0;
    for (; i + 4 <= n; i += 4) multiply_rows<4>(a, n, i, x, use);
    if (n - i == 3) multiply_rows<3>(a, n, i, x, use);
    if (n - i == 2) multiply_rows<2>(a, n, i, x, use);
    if (n - i == 1) multiply_rows<1>(a, n, i, x, use);
}

}  // namespace lumr::LUMR_ISA
