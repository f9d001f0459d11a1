// The kernels of one instruction set.
#include <lumr/core/kernels/fronts.hpp>
#include <lumr/core/kernels/lines.hpp>
#include <lumr/core/kernels/stencil.hpp>
#include <lumr/core/kernels/vectors.hpp>

namespace lumr::LUMR_ISA {

extern const Kernels table{
    .dot = dot,
    .scale = scale,
    .axpy = axpy,
    .subtract_product = subtract_product,
    .interleave = interleave,
    .deinterleave = deinterleave,
    .stencil = stencil<double>,
    .lock_step_stencil = stencil<Pack>,
    .factor_lines = factor_lines<Pack>,
    .solve_lines = solve_lines<Pack>,
    .invert = [](double* matrices, int size) { invert(as<Pack>(matrices), size); },
    .multiply =
        [](const double* matrices, int size, const double* in, double* out) {
            multiply(as<Pack>(matrices), size, as<Pack>(in),
                     [&](int i, const Pack& product) { as<Pack>(out)[i] = product; });
        },
    .eliminate = eliminate,
    .substitute_backward = substitute_backward<Pack>,
    .forward_shared = substitute_forward<double>,
    .backward_shared = substitute_backward<double>,
    .multiply_panels = multiply_panels<Pack>,
    .multiply_panels_shared = multiply_panels<double>,
    .project = project,
};

}  // namespace lumr::LUMR_ISA
