// Products with matrices that are stored in panels (see PanelLayout), in lock step.
#pragma once

#include <lumr/core/kernels/front_plan.hpp>
#include <lumr/core/kernels/pack.hpp>

namespace lumr::LUMR_ISA {

inline constexpr int panel = PanelLayout::width;

/// Entry (r, k) is `first[r * row + k * step]`.
struct Strided {
    const Pack* first;
    int row;
    int step;
};

/// One panel of a product, kept in registers: `target(r, c) = start(r, c) + Sign * sum over k of a(r, k) b(c, k)`,
/// summed over each `add(a, b, count)` that `terms(add)` calls.
template <int Columns, int Sign, class Start, class Terms, class Target>
[[gnu::always_inline]] inline void panel_product(const Start& start, const Terms& terms, const Target& target) {
    constexpr int rows = registers_for<double> >= 32 ? panel : panel / 2;
    for (int part = 0; part < parts; ++part) {
        for (int first = 0; first < panel; first += rows) {
            Native sums[rows * Columns];
#pragma GCC unroll 16
            for (int e = 0; e < rows * Columns; ++e) sums[e] = start(first + e / Columns, e % Columns).part[part];
            terms([&](Strided a, Strided b, int count) __attribute__((always_inline)) {
                for (int k = 0; k < count; ++k) {
#pragma GCC unroll 16
                    for (int e = 0; e < rows * Columns; ++e) {
                        const Native product = a.first[(first + e / Columns) * a.row + k * a.step].part[part] *
                                               b.first[e % Columns * b.row + k * b.step].part[part];
                        sums[e] = Sign > 0 ? sums[e] + product : sums[e] - product;
                    }
                }
            });
#pragma GCC unroll 16
            for (int e = 0; e < rows * Columns; ++e) target(first + e / Columns, e % Columns).part[part] = sums[e];
        }
    }
}

inline Pack from_zero(int /*row*/, int /*column*/) {
    return 0.0;
}

/// y = S x. With M = double, all lanes share one matrix.
template <class M>
void multiply_panels(PanelLayout layout, const double* matrix, const double* in, double* out) {
    const M* s = as<M>(matrix);
    const Pack* x = as<Pack>(in);
    Pack* y = as<Pack>(out);
    for (int i = 0; i < layout.size; i += panel) {
        Pack sums[panel]{0.0, 0.0, 0.0, 0.0};
        const Pack own[panel]{x[i], x[i + 1], x[i + 2], x[i + 3]};
        const int mirrored = layout.symmetric ? i : 0;
        const int end = layout.symmetric ? i + panel : layout.size;
        for (int j = 0; j < end; j += panel, s += panel * panel) {
#pragma GCC unroll 4
            for (int c = 0; c < panel; ++c) {
                // The matrices of a whole rank stream through here; two pages ahead, the processor does not look.
                for (int r = 0; sizeof(M) > sizeof(double) && r < panel; ++r)
                    __builtin_prefetch(s + 128 + c * panel + r, 0, 2);
                const Pack xj = x[j + c];
                const Pack column[panel]{s[c], s[panel + c], s[2 * panel + c], s[3 * panel + c]};
                for (int r = 0; r < panel; ++r) sums[r] += column[r] * xj;
                if (j >= mirrored) continue;
                y[j + c] = y[j + c] + column[0] * own[0] + column[1] * own[1] + column[2] * own[2] + column[3] * own[3];
            }
        }
        for (int r = 0; r < panel; ++r) y[i + r] = sums[r];
    }
}

/// See `Kernels::project`.
inline void project(PanelLayout layout, const double* matrix, const Basis& trial, const Basis& test, double* work,
                    double* out) {
    const int size = layout.size;
    const int panels = layout.panels();
    const Pack* s = as<Pack>(matrix);
    Pack* sz = as<Pack>(work);
    for (int g = 0; g < trial.columns; g += panel) {
        for (int i = 0; i < panels; ++i) {
            if (g == 0 && i + 1 < panels) {  // The first pass finds the matrices in memory.
                for (int e = layout.start(i + 1, 0); e < layout.start(i + 2, 0); ++e) __builtin_prefetch(s + e, 0, 2);
            }
            const auto terms = [&](const auto& add) {
                for (int j = 0; j < panels; ++j) {
                    if (!trial.occupied[g / panel * panels + j]) continue;
                    const Strided z{as<Pack>(trial.values) + g * size + j * panel, size, 1};
                    if (layout.symmetric && j > i) {
                        add({s + layout.start(j, i), 1, panel}, z, panel);
                    } else {
                        add({s + layout.start(i, j), panel, 1}, z, panel);
                    }
                }
            };
            panel_product<panel, 1>(from_zero, terms,
                                    [&](int r, int c) -> Pack& { return sz[c * size + i * panel + r]; });
        }
        for (int h = 0; h < test.columns; h += panel) {
            const auto terms = [&](const auto& add) {
                for (int i = 0; i < panels; ++i) {
                    if (!test.occupied[h / panel * panels + i]) continue;
                    add({as<Pack>(test.values) + h * size + i * panel, size, 1}, {sz + i * panel, size, 1}, panel);
                }
            };
            panel_product<panel, 1>(
                from_zero, terms, [&](int r, int c) -> Pack& { return as<Pack>(out)[(g + c) * test.columns + h + r]; });
        }
    }
}

}  // namespace lumr::LUMR_ISA
