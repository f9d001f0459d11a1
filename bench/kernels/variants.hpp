// The rivals of the lock-step kernels, which take one tile at a time. Only the benchmark uses them.
#pragma once

#include <lumr/core/kernels/simd.hpp>

namespace lumr::bench {

/// The same three kernels as in `Kernels`, with the same arguments.
struct TileKernels {
    void (*stencil)(const StencilView& a, const double* in, int stride, double* out);
    void (*factor)(const StencilView& a, double* inverses);
    void (*solve)(const StencilView& a, const double* inverses, double* x, double* work);
    /// Rows of the inverses and `work` are padded to a multiple of this, and all arrays have as much to spare.
    int row_padding = 1;
};

}  // namespace lumr::bench

/// What each instruction set defines. `peak` does `rounds` rounds of independent multiply-adds in registers, and
/// returns the operations that it did.
#define LUMR_DECLARE_VARIANTS(isa)                       \
    namespace lumr::isa {                                \
    extern const bench::TileKernels scalar_kernels;      \
    extern const bench::TileKernels within_tile_kernels; \
    double peak(int rounds);                             \
    }

LUMR_DECLARE_VARIANTS(portable)
LUMR_DECLARE_VARIANTS(avx2)
LUMR_DECLARE_VARIANTS(avx512)
