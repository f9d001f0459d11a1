// The tuned kernels, and the choice of instruction set at run time.
//
// Lock-step kernels work on `lanes` like problems at once, one SIMD lane each. Their arrays are *interleaved*: entry e
// of lane l is at `e * lanes + l`, aligned to 64 bytes. Every lane gets the same arithmetic, so no result depends on
// which problems share a batch. tests/core holds each kernel to a plain version.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include <lumr/core/kernels/front_plan.hpp>
#include <lumr/core/names.hpp>

namespace lumr {

/// The problems in a batch, whatever the width of the processor's vectors.
inline constexpr int lanes = 8;

enum class Isa { portable, avx2, avx512 };

template <>
struct Names<Isa> {
    static constexpr std::array all{"portable", "avx2", "avx512"};
};

/// Five-point coefficients on `nx` by `ny` points, row by row.
struct StencilView {
    int nx = 0;
    int ny = 0;
    const double* center = nullptr;
    const double* west = nullptr;
    const double* east = nullptr;
    const double* south = nullptr;
    const double* north = nullptr;
    /// What each row gives for u = 1; null for zeros. Factorisations read `center`, and products read this instead.
    const double* row_sum = nullptr;

    [[nodiscard, gnu::always_inline]] constexpr const double* of(Arm arm) const {
        switch (arm) {
            case Arm::west:
                return west;
            case Arm::east:
                return east;
            case Arm::south:
                return south;
            case Arm::north:
                return north;
            default:
                return center;
        }
    }
};

/// Interleaved columns, one after the other, most of whose panels are zero in every lane.
struct Basis {
    int columns = 0;  ///< A multiple of the panel width.
    const double* values = nullptr;
    const char* occupied = nullptr;  ///< For each four columns, for each four rows.
};

struct Kernels {
    double (*dot)(const double* a, const double* b, std::size_t count);
    /// y = a x
    void (*scale)(double a, const double* x, double* y, std::size_t count);
    /// y += a x
    void (*axpy)(double a, const double* x, double* y, std::size_t count);

    /// y -= A x, for a matrix whose columns are `stride` apart.
    void (*subtract_product)(const double* a, std::size_t stride, int rows, int columns, const double* x, double* y);

    /// Interleaves `count` entries of `lanes` plain arrays, and the reverse. Null arrays read as zeros, or are skipped.
    void (*interleave)(const double* const* plain, int count, double* interleaved);
    void (*deinterleave)(const double* interleaved, int count, double* const* plain);

    /// out = A in, on one tile. `in` points at point (0, 0) of a grid with rows `stride` apart and a frame around it.
    /// It is summed as differences along the links, so its rounding is that of the fluxes, however large u is.
    void (*stencil)(const StencilView& a, const double* in, int stride, double* out);
    /// The same in lock step.
    void (*lock_step_stencil)(const StencilView& a, const double* in, int stride, double* out);

    /// Factors five-point matrices in lock step, without pivoting, into `ny` inverses of `nx * nx` entries.
    void (*factor_lines)(const StencilView& a, double* inverses);
    /// Overwrites the right-hand sides `x` with the solutions. `work` holds `nx` entries.
    void (*solve_lines)(const StencilView& a, const double* inverses, double* x, double* work);

    /// Inverts dense matrices, stored column by column, in lock step and without pivoting; and multiplies with them.
    void (*invert)(double* matrices, int size);
    void (*multiply)(const double* matrices, int size, const double* in, double* out);

    /// Eliminates the inner points of blocks in lock step. The factors stay in the workspace, and what is left on the
    /// last front's border goes to `last_update`. The closed grids `loads`, unless null, get the forward substitution.
    void (*eliminate)(const FrontPlan& plan, const StencilView& a, double* workspace, double* last_update,
                      double* loads);
    /// The backward substitution, which leaves the solution at the inner points. `work` holds one separator.
    void (*substitute_backward)(const FrontPlan& plan, const double* factors, double* grid, double* work);
    /// Both substitutions with plain factors, which all lanes share.
    void (*forward_shared)(const FrontPlan& plan, const double* factors, double* grid);
    void (*backward_shared)(const FrontPlan& plan, const double* factors, double* grid, double* work);

    /// out = S in, in lock step. The second takes one plain matrix, which all lanes share.
    void (*multiply_panels)(PanelLayout layout, const double* matrices, const double* in, double* out);
    void (*multiply_panels_shared)(PanelLayout layout, const double* matrix, const double* in, double* out);
    /// out = test^T S trial, column by column, in lock step. `work` holds four columns of the bases.
    void (*project)(PanelLayout layout, const double* matrices, const Basis& trial, const Basis& test, double* work,
                    double* out);
};

/// The instruction sets that this processor has, the widest last.
std::vector<Isa> available_isas();
/// The widest available, or the one that the environment variable LUMR_SIMD names.
Isa chosen_isa();
const Kernels& kernels(Isa isa = chosen_isa());

}  // namespace lumr
