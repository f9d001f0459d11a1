// Exact solves with a five-point matrix, grid line by grid line.
//
// By lines the matrix is block tridiagonal: T_j on the diagonal, and the diagonal matrices S_j and N_j of the south and
// north coefficients beside it. Block elimination leaves D_j = T_j - S_j D_{j-1}^-1 N_{j-1}. Keeping the inverses of
// the D_j takes as many operations as a banded LU, but half its memory, and makes a solve a chain of dense products.
#pragma once

#include <lumr/core/kernels/dense.hpp>

namespace lumr::LUMR_ISA {

template <class T>
void factor_lines(const StencilView& a, double* inverses) {
    const int n = a.nx;
    for (std::ptrdiff_t j = 0; j < a.ny; ++j) {
        T* d = as<T>(inverses) + j * n * n;
        for (int k = 0; k < n; ++k) {
            T* column = d + k * n;
            const std::ptrdiff_t point = j * n + k;
            if (j == 0) {
                for (int i = 0; i < n; ++i) column[i] = 0.0;
            } else {
                const T north = -as<T>(a.north)[point - n];
                const T* south = as<T>(a.south) + j * n;
                const T* previous = column - n * n;
                for (int i = 0; i < n; ++i) column[i] = south[i] * previous[i] * north;
            }
            column[k] += as<T>(a.center)[point];
            if (k > 0) column[k - 1] += as<T>(a.east)[point - 1];
            if (k + 1 < n) column[k + 1] += as<T>(a.west)[point + 1];
        }
        invert(d, n);
    }
}

template <class T>
void solve_lines(const StencilView& a, const double* inverses, double* x, double* work) {
    const int n = a.nx;
    T* w = as<T>(work);
    // Upward: y_j = D_j^-1 (f_j - S_j y_{j-1}).
    for (std::ptrdiff_t j = 0; j < a.ny; ++j) {
        T* line = as<T>(x) + j * n;
        const T* south = as<T>(a.south) + j * n;
        if (j == 0) {
            for (int i = 0; i < n; ++i) w[i] = line[i];
        } else {
            for (int i = 0; i < n; ++i) w[i] = line[i] - south[i] * line[i - n];
        }
        multiply(as<T>(inverses) + j * n * n, n, w, [&](int i, const T& product) { line[i] = product; });
    }
    // Downward: x_j = y_j - D_j^-1 N_j x_{j+1}.
    for (std::ptrdiff_t j = a.ny - 2; j >= 0; --j) {
        T* line = as<T>(x) + j * n;
        const T* north = as<T>(a.north) + j * n;
        for (int i = 0; i < n; ++i) w[i] = north[i] * line[i + n];
        multiply(as<T>(inverses) + j * n * n, n, w, [&](int i, const T& product) { line[i] -= product; });
    }
}

}  // namespace lumr::LUMR_ISA
