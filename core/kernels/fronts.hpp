// Multifrontal elimination inside blocks, in lock step and without pivoting. A FrontPlan says what goes where.
#pragma once

#include <lumr/core/kernels/dense.hpp>
#include <lumr/core/kernels/panels.hpp>

namespace lumr::LUMR_ISA {

/// The parts of a front with `n` pivots, as `Front` lays them out. Each has n columns.
template <class Number>
struct FrontFactors {
    FrontFactors(const Front& front, int n, Number* workspace)
        : x(workspace + front.factors), inverse(x + front.border * n), a_sb(inverse + n * n) {}

    Number* x;
    Number* inverse;  ///< A_ss, until it is inverted.
    Number* a_sb;
};

/// A front with more pivots than this outgrows the cache.
inline constexpr int most_cached_pivots = 7;

/// `Columns` columns of x = a * inverse, from column k.
template <int Columns, class Size>
void times_inverse(const Pack* a, const Pack* inverse, int rows, Size n, int k, Pack* x) {
    for (int i = 0; i < rows; i += panel) {
        panel_product<Columns, 1>(
            from_zero,
            [&](const auto& add) {
                add({a + i * n, n, 1}, {inverse + k, 1, n}, n);
            },
            [&](int r, int c) -> Pack& { return x[(i + r) * n + k + c]; });
    }
}

/// Eliminates the pivots of a front that has been gathered. Returns the sources that are still to come.
template <class Size>
[[gnu::flatten]] const int* eliminate_front(const Front& front, Size n, bool symmetric, Pack* work, const int* source,
                                            Pack* update) {
    const FrontFactors<Pack> factors(front, n, work);
    Pack* const x = factors.x;
    Pack* const inverse = factors.inverse;
    const Pack* a_sb = factors.a_sb;
    const Pack* a_bs = symmetric ? a_sb : a_sb + front.border * n;
    invert(inverse, n);

    // X, four columns at a time and then the rest.
    int k = 0;
    for (; k + 4 <= n; k += 4) times_inverse<4>(a_bs, inverse, front.border, n, k, x);
    if (n - k == 3) times_inverse<3>(a_bs, inverse, front.border, n, k, x);
    if (n - k == 2) times_inverse<2>(a_bs, inverse, front.border, n, k, x);
    if (n - k == 1) times_inverse<1>(a_bs, inverse, front.border, n, k, x);
    // The update, panel by panel: what the children left there, less X A_sb.
    for (int i = 0; i < front.border; i += panel) {
        for (int j = 0; j < (symmetric ? i + panel : front.border); j += panel) {
            // The sums of one panel leave time to fetch the next.
            if (n > most_cached_pivots && i + panel < front.border) {
                for (int e = panel * panel; e < 2 * panel * panel; ++e) {
                    __builtin_prefetch(work + source[e]);
                    __builtin_prefetch(update + e, 1);
                }
            }
            panel_product<panel, -1>([&](int r, int c) -> const Pack& { return work[source[r * panel + c]]; },
                                     [&](const auto& add) {
                                         add({x + i * n, n, 1}, {a_sb + j * n, n, 1}, n);
                                     },
                                     [&](int r, int c) -> Pack& { return update[r * panel + c]; });
            source += panel * panel;
            update += panel * panel;
        }
    }
    return source;
}

/// f_b -= X f_s. With M = double, all lanes share the factors.
template <class M, class Size>
void forward_front(const Front& front, Size n, const M* factors, const int* points, Pack* u) {
    const M* x = FrontFactors<const M>(front, n, factors).x;
    for (const int* border = points + n; border < points + n + front.border; border += panel, x += panel * n) {
        Pack sums[panel]{u[border[0]], u[border[1]], u[border[2]], u[border[3]]};
        for (int k = 0; k < n; ++k) {
            const Pack load = u[points[k]];
            for (int r = 0; r < panel; ++r) sums[r] -= x[r * n + k] * load;
        }
        for (int r = 0; r < panel; ++r) u[border[r]] = sums[r];
    }
}

/// u_s = A_ss^-1 (f_s - A_sb u_b)
template <class M, class Size>
void backward_front(const Front& front, Size n, const M* factors, const int* points, Pack* u, Pack* __restrict t) {
    const FrontFactors<const M> parts_of_front(front, n, factors);
    const M* inverse = parts_of_front.inverse;
    const M* a_sb = parts_of_front.a_sb;
    for (int k = 0; k < n; ++k) t[k] = u[points[k]];
    for (const int* border = points + n; border < points + n + front.border; border += 2, a_sb += 2 * n) {
        const Pack first = u[border[0]];
        const Pack second = u[border[1]];
        for (int k = 0; k < n; ++k) t[k] = t[k] - a_sb[k] * first - a_sb[n + k] * second;
    }
    for (int k = 0; k < n; ++k, inverse += n) {
        Pack sum = inverse[0] * t[0];
        for (int p = 1; p < n; ++p) sum += inverse[p] * t[p];
        u[points[k]] = sum;
    }
}

/// The plan visits a stencil out of order, which the processor cannot foresee. A symmetric one has three arrays.
inline void prefetch(const StencilView& a, bool symmetric) {
    const double* arrays[]{a.north, a.east, a.center, a.west, a.south};
    for (int e = 0; e < a.nx * a.ny * lanes; e += lanes) {
        for (int array = 0; array < (symmetric ? 3 : 5); ++array) __builtin_prefetch(arrays[array] + e, 0, 2);
    }
}

/// See `Kernels::eliminate`.
inline void eliminate(const FrontPlan& plan, const StencilView& a, double* workspace, double* last_update,
                      double* loads) {
    prefetch(a, plan.symmetric);
    const Pack* arms[arm_count];
    for (int arm = 0; arm < arm_count; ++arm) arms[arm] = as<Pack>(a.of(static_cast<Arm>(arm)));
    const auto coefficient = [&](const Addition& which) -> const Pack& {
        return arms[static_cast<int>(which.arm)][which.from];
    };
    Pack* work = as<Pack>(workspace);
    work[zero_entry] = 0.0;
    const int* source = plan.sources;
    const int* points = plan.points;
    const Addition* addition = plan.additions;
    for (int f = 0; f < plan.front_count; ++f) {
        const Front front = plan.fronts[f];
        // Gather A_ss, A_sb and A_bs: from one child, then from the other where both have a part, then from the
        // stencil.
        Pack* entry = FrontFactors<Pack>(front, front.pivots, work).inverse;
        const Pack* end = entry + front.pivots * (front.pivots + (plan.symmetric ? 1 : 2) * front.border);
        while (entry < end) *entry++ = work[*source++];
        for (int e = 0; e < front.child_additions; ++e, ++addition) work[addition->to] += work[addition->from];
        for (int e = 0; e < front.stencil_additions; ++e, ++addition) work[addition->to] += coefficient(*addition);
        Pack* update = f + 1 < plan.front_count ? work + front.update : as<Pack>(last_update);
        with_size(front.pivots, [&](auto n) {
            source = eliminate_front(front, n, plan.symmetric, work, source, update);
            if (loads != nullptr) forward_front(front, n, work, points, as<Pack>(loads));
        });
        points += front.pivots + front.border;
    }
    for (int e = 0; e < plan.final_additions; ++e, ++addition) {
        as<Pack>(last_update)[addition->to] += coefficient(*addition);
    }
}

template <class M>
void substitute_forward(const FrontPlan& plan, const double* factors, double* grid) {
    const int* points = plan.points;
    for (int f = 0; f < plan.front_count; ++f) {
        const Front front = plan.fronts[f];
        with_size(front.pivots, [&](auto n) { forward_front(front, n, as<M>(factors), points, as<Pack>(grid)); });
        points += front.pivots + front.border;
    }
}

template <class M>
void substitute_backward(const FrontPlan& plan, const double* factors, double* grid, double* work) {
    const int* points = plan.points + plan.point_count;
    for (int f = plan.front_count - 1; f >= 0; --f) {
        const Front front = plan.fronts[f];
        points -= front.pivots + front.border;
        with_size(front.pivots,
                  [&](auto n) { backward_front(front, n, as<M>(factors), points, as<Pack>(grid), as<Pack>(work)); });
    }
}

}  // namespace lumr::LUMR_ISA
