// Dense square blocks of a few rows, stored row by row.
#pragma once

#include <algorithm>
#include <cmath>
#include <type_traits>

namespace lumr::small_blocks {

/// Calls `work(size)`. The usual sizes come as constants, so that the compiler unrolls the loops below.
template <class Work>
void with_size(int size, const Work& work) {
    if (size == 1) return work(std::integral_constant<int, 1>());
    if (size == 4) return work(std::integral_constant<int, 4>());
    if (size == 5) return work(std::integral_constant<int, 5>());
    work(size);
}

/// c -= a b, where b and c have `width` columns.
template <class Size, class Width>
void subtract_product(Size size, Width width, const double* __restrict a, const double* __restrict b,
                      double* __restrict c) {
    for (int i = 0; i < size; ++i) {
        for (int k = 0; k < size; ++k) {
            for (int j = 0; j < width; ++j) c[i * width + j] -= a[i * size + k] * b[k * width + j];
        }
    }
}

/// c = a b, likewise.
template <class Size, class Width>
void multiply(Size size, Width width, const double* __restrict a, const double* __restrict b, double* __restrict c) {
    for (int i = 0; i < size; ++i) {
        for (int j = 0; j < width; ++j) {
            double sum = a[i * size] * b[j];
            for (int k = 1; k < size; ++k) sum += a[i * size + k] * b[k * width + j];
            c[i * width + j] = sum;
        }
    }
}

/// By Gauss and Jordan, with pivoting, which spoils `a`. False if it is singular or not finite. A call of LAPACK would
/// cost ten times the work.
template <class Size>
bool invert(Size size, double* __restrict a, double* __restrict inverse) {
    for (int e = 0; e < size * size; ++e) inverse[e] = e % (size + 1) == 0 ? 1 : 0;
    for (int k = 0; k < size; ++k) {
        int best = k;
        for (int i = k + 1; i < size; ++i) best = std::abs(a[i * size + k]) > std::abs(a[best * size + k]) ? i : best;
        const double scale = 1 / a[best * size + k];
        if (!std::isfinite(scale) || scale == 0) return false;
        for (double* matrix : {a, inverse}) {
            for (int j = 0; j < size; ++j) {
                std::swap(matrix[k * size + j], matrix[best * size + j]);
                matrix[k * size + j] *= scale;
            }
        }
        for (int i = 0; i < size; ++i) {
            const double factor = a[i * size + k];
            for (int j = 0; j < size && i != k; ++j) {
                a[i * size + j] -= factor * a[k * size + j];
                inverse[i * size + j] -= factor * inverse[k * size + j];
            }
        }
    }
    return true;
}

}  // namespace lumr::small_blocks
