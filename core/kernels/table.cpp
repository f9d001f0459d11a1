// The kernels of one instruction set.
#include <lumr/core/kernels/lines.hpp>
#include <lumr/core/kernels/stencil.hpp>
#include <lumr/core/kernels/vectors.hpp>

namespace lumr::LUMR_ISA {

extern const Kernels table{
    .dot = dot,
    .axpy = axpy,
    .interleave = interleave,
    .deinterleave = deinterleave,
    .stencil = stencil<double>,
    .lock_step_stencil = stencil<Pack>,
    .factor_lines = factor_lines<Pack>,
    .solve_lines = solve_lines<Pack>,
};

}  // namespace lumr::LUMR_ISA
