// Multifrontal elimination inside blocks, in lock step and without pivoting. A FrontPlan says what goes where.
#pragma once

#include <lumr/core/kernels/dense.hpp>
#include <lumr/core/kernels/panels.hpp>

namespace lumr::LUMR_ISA {

/// `Columns` columns of x = a * inverse, from column k.
template <int Columns>
void times_inverse(const Pack* a, const Pack* inverse, int rows, int n, int k, Pack* x) {
    for (int i = 0; i < rows; i += panel) {
        panel_product<Columns, 1>(
            from_zero,
            [&](const auto& add) {
                add({a + i * n, n, 1}, {inverse + k, 1, n}, n);
            },
            [&](int r, int c) -> Pack& { return x[(i + r) * n + k + c]; });
    }
}

/// See `Kernels::eliminate`.
inline void eliminate(const FrontPlan& plan, const StencilView& a, double* workspace, double* last_update) {
    const Pack* stencil[]{as<Pack>(a.center), as<Pack>(a.west), as<Pack>(a.east), as<Pack>(a.south), as<Pack>(a.north)};
    Pack* work = as<Pack>(workspace);
    work[0] = 0.0;
    const int* source = plan.sources;
    const Addition* addition = plan.additions;
    for (int f = 0; f < plan.front_count; ++f) {
        const Front front = plan.fronts[f];
        const int n = front.pivots;
        Pack* x = work + front.factors;
        Pack* inverse = x + front.border * n;
        const Pack* a_sb = inverse + n * n;
        const Pack* a_bs = plan.symmetric ? a_sb : a_sb + front.border * n;

        for (Pack* entry = inverse; entry < a_bs + front.border * n; ++entry) *entry = work[*source++];
        for (int e = 0; e < front.child_additions; ++e, ++addition) work[addition->to] += work[addition->from];
        for (int e = 0; e < front.stencil_additions; ++e, ++addition)
            work[addition->to] += stencil[addition->array][addition->from];

        invert(inverse, n);
        int k = 0;
        for (; k + 4 <= n; k += 4) times_inverse<4>(a_bs, inverse, front.border, n, k, x);
        if (n - k == 3) times_inverse<3>(a_bs, inverse, front.border, n, k, x);
        if (n - k == 2) times_inverse<2>(a_bs, inverse, front.border, n, k, x);
        if (n - k == 1) times_inverse<1>(a_bs, inverse, front.border, n, k, x);

        Pack* update = f + 1 < plan.front_count ? work + front.update : as<Pack>(last_update);
        for (int i = 0; i < front.border; i += panel) {
            for (int j = 0; j < (plan.symmetric ? i + panel : front.border); j += panel) {
                panel_product<panel, -1>([&](int r, int c) -> const Pack& { return work[source[r * panel + c]]; },
                                         [&](const auto& add) {
                                             add({x + i * n, n, 1}, {a_sb + j * n, n, 1}, n);
                                         },
                                         [&](int r, int c) -> Pack& { return update[r * panel + c]; });
                source += panel * panel;
                update += panel * panel;
            }
        }
    }
    for (int e = 0; e < plan.final_additions; ++e, ++addition) {
        as<Pack>(last_update)[addition->to] += stencil[addition->array][addition->from];
    }
}

/// See `Kernels::substitute`. With M = double, all lanes share one set of factors.
template <class M>
void substitute(const FrontPlan& plan, const double* factors, double* grid, double* work) {
    Pack* u = as<Pack>(grid);
    Pack* t = as<Pack>(work);
    const int* points = plan.points;
    // Up the tree: f_b -= X f_s.
    for (int f = 0; f < plan.front_count; ++f) {
        const Front front = plan.fronts[f];
        const int n = front.pivots;
        const M* x = as<M>(factors) + front.factors;
        for (const int* border = points + n; border < points + n + front.border; border += panel, x += panel * n) {
            Pack sums[panel]{u[border[0]], u[border[1]], u[border[2]], u[border[3]]};
            for (int k = 0; k < n; ++k) {
                const Pack load = u[points[k]];
                for (int r = 0; r < panel; ++r) sums[r] -= x[r * n + k] * load;
            }
            for (int r = 0; r < panel; ++r) u[border[r]] = sums[r];
        }
        points += n + front.border;
    }
    // Down again: u_s = A_ss^-1 (f_s - A_sb u_b).
    for (int f = plan.front_count - 1; f >= 0; --f) {
        const Front front = plan.fronts[f];
        const int n = front.pivots;
        points -= n + front.border;
        const M* inverse = as<M>(factors) + front.factors + front.border * n;
        const M* a_sb = inverse + n * n;
        for (int k = 0; k < n; ++k) t[k] = u[points[k]];
        for (const int* border = points + n; border < points + n + front.border; border += panel, a_sb += panel * n) {
            const Pack known[panel]{u[border[0]], u[border[1]], u[border[2]], u[border[3]]};
            for (int k = 0; k < n; ++k) {
                t[k] = t[k] - a_sb[k] * known[0] - a_sb[n + k] * known[1] - a_sb[2 * n + k] * known[2] -
                       a_sb[3 * n + k] * known[3];
            }
        }
        for (int k = 0; k < n; ++k, inverse += n) {
            Pack sum = inverse[0] * t[0];
            for (int p = 1; p < n; ++p) sum += inverse[p] * t[p];
            u[points[k]] = sum;
        }
    }
}

}  // namespace lumr::LUMR_ISA
