// The product with a five-point stencil, as differences along its links.
#pragma once

#include <lumr/core/kernels/pack.hpp>

namespace lumr::LUMR_ISA {

template <class T, bool WithRowSums>
[[gnu::always_inline]] inline void sum_over_links(const StencilView& a, const double* in, int stride, double* out) {
    const int nx = a.nx;
    for (std::ptrdiff_t j = 0; j < a.ny; ++j) {
        const T* u = as<T>(in) + j * stride;
        const T* row_sum = WithRowSums ? as<T>(a.row_sum) + j * nx : nullptr;
        const T* west = as<T>(a.west) + j * nx;
        const T* east = as<T>(a.east) + j * nx;
        const T* south = as<T>(a.south) + j * nx;
        const T* north = as<T>(a.north) + j * nx;
        T* row = as<T>(out) + j * nx;
#ifndef __clang__
#pragma GCC ivdep
#endif
        for (int i = 0; i < nx; ++i) {
            const T here = u[i];
            T sum = west[i] * (u[i - 1] - here) + east[i] * (u[i + 1] - here) + south[i] * (u[i - stride] - here) +
                    north[i] * (u[i + stride] - here);
            if constexpr (WithRowSums) sum += row_sum[i] * here;
            row[i] = sum;
        }
    }
}

/// With T = double the compiler vectorises along a row of one tile; with T = Pack the tiles go in lock step.
template <class T>
void stencil(const StencilView& a, const double* in, int stride, double* out) {
    if (a.row_sum != nullptr) return sum_over_links<T, true>(a, in, stride, out);
    sum_over_links<T, false>(a, in, stride, out);
}

}  // namespace lumr::LUMR_ISA
