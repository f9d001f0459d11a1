// The very source of the lock-step kernels, on plain doubles and with the vectoriser off.
#include <lumr/core/kernels/lines.hpp>
#include <lumr/core/kernels/stencil.hpp>

#include "variants.hpp"

namespace lumr::LUMR_ISA {
namespace {

/// Flattened, so that the linker cannot swap in the vectorised instance of the same template.
__attribute__((flatten)) void scalar_stencil(const StencilView& a, const double* in, int stride, double* out) {
    stencil<double>(a, in, stride, out);
}

}  // namespace

const bench::TileKernels scalar_kernels{scalar_stencil, factor_lines<double>, solve_lines<double>};

}  // namespace lumr::LUMR_ISA
