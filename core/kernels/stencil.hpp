// The product with a five-point stencil.
#pragma once

#include <lumr/core/kernels/pack.hpp>

namespace lumr::LUMR_ISA {

/// With T = double the compiler vectorises along a row of one tile; with T = Pack the tiles go in lock step.
template <class T>
void stencil(const StencilView& a, const double* in, int stride, double* out) {
    const int nx = a.nx;
    for (std::ptrdiff_t j = 0; j < a.ny; ++j) {
        const T* u = as<T>(in) + j * stride;
        const T* center = as<T>(a.center) + j * nx;
        const T* west = as<T>(a.west) + j * nx;
        const T* east = as<T>(a.east) + j * nx;
        const T* south = as<T>(a.south) + j * nx;
        const T* north = as<T>(a.north) + j * nx;
        T* row = as<T>(out) + j * nx;
#ifndef __clang__
#pragma GCC ivdep
#endif
        for (int i = 0; i < nx; ++i) {
            row[i] = center[i] * u[i] + west[i] * u[i - 1] + east[i] * u[i + 1] + south[i] * u[i - stride] +
                     north[i] * u[i + stride];
        }
    }
}

}  // namespace lumr::LUMR_ISA
