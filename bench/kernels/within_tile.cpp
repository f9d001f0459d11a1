// Elimination by lines, as in core/kernels/lines.hpp, with vectors along one tile's lines. Inverses are stored column
// by column, and each column is padded with zeros to whole vectors.
#include <lumr/core/kernels/stencil.hpp>
#include <lumr/core/kernels/vectors.hpp>

#include "variants.hpp"

namespace lumr::LUMR_ISA {
namespace {

int vectors_in(int n) {
    return (n + native_width - 1) / native_width;
}

/// 0, 1, 2, ... in the lanes of vector v of a column.
Native rows_of(int v) {
    Native rows{};
    for (int lane = 0; lane < native_width; ++lane) rows[lane] = lane;
    return rows + static_cast<double>(v * native_width);
}

/// Gauss-Jordan by columns. Single entries are set by masks: a scalar store would stall the next vector load.
void invert_columns(Native* a, int n) {
    const int width = vectors_in(n);
    for (int k = 0; k < n; ++k) {
        Native* pivot = a + k * width;
        const double reciprocal = 1 / pivot[k / native_width][k % native_width];
        for (int v = 0; v < width; ++v) pivot[v] = (rows_of(v) == k ? 1 - Native{} : pivot[v]) * reciprocal;
        const int home = k / native_width;
        const Native keep = rows_of(home) == k ? Native{} : 1 - Native{};
        for (int c = 0; c < n; ++c) {
            if (c == k) continue;
            Native* column = a + c * width;
            const double factor = column[home][k % native_width];
            for (int v = 0; v < width; ++v) column[v] = (v == home ? column[v] * keep : column[v]) - factor * pivot[v];
        }
    }
}

void factor(const StencilView& a, double* inverses) {
    const int n = a.nx;
    const int width = vectors_in(n);
    for (int j = 0; j < a.ny; ++j) {
        auto* d = reinterpret_cast<Native*>(inverses) + j * n * width;
        for (int k = 0; k < n; ++k) {
            const int point = j * n + k;
            for (int v = 0; v < width; ++v) {
                Native column{};
                if (j > 0)
                    column = -load(a.south + j * n + v * native_width) * d[(k - n) * width + v] * a.north[point - n];
                column = rows_of(v) == k ? column + a.center[point] : column;
                if (k > 0) column = rows_of(v) == k - 1 ? column + a.east[point - 1] : column;
                if (k + 1 < n) column = rows_of(v) == k + 1 ? column + a.west[point + 1] : column;
                d[k * width + v] = column;
            }
        }
        invert_columns(d, n);
    }
}

/// Vector v of the product of an inverse with w.
Native product(const Native* inverse, int n, int v, const double* w) {
    const int width = vectors_in(n);
    Native sums[3]{};
    int k = 0;
    for (; k + 3 <= n; k += 3) {
        for (int s = 0; s < 3; ++s) sums[s] += inverse[(k + s) * width + v] * w[k + s];
    }
    for (; k < n; ++k) sums[0] += inverse[k * width + v] * w[k];
    return sums[0] + sums[1] + sums[2];
}

/// `work` holds the padded lines of the solution, then one more.
void solve(const StencilView& a, const double* inverses, double* x, double* work) {
    const int n = a.nx;
    const int width = vectors_in(n);
    const auto inverse = [&](int j) { return reinterpret_cast<const Native*>(inverses) + j * n * width; };
    auto* y = reinterpret_cast<Native*>(work);
    Native* w = y + a.ny * width;
    for (int j = 0; j < a.ny; ++j) {
        for (int v = 0; v < width; ++v) {
            const int p = j * n + v * native_width;
            w[v] = j == 0 ? load(x + p) : load(x + p) - load(a.south + p) * y[(j - 1) * width + v];
        }
        for (int v = 0; v < width; ++v) y[j * width + v] = product(inverse(j), n, v, reinterpret_cast<double*>(w));
    }
    for (int j = a.ny - 2; j >= 0; --j) {
        for (int v = 0; v < width; ++v) w[v] = load(a.north + j * n + v * native_width) * y[(j + 1) * width + v];
        for (int v = 0; v < width; ++v) y[j * width + v] -= product(inverse(j), n, v, reinterpret_cast<double*>(w));
    }
    for (int j = 0; j < a.ny; ++j) {
        for (int v = 0; v < width; ++v) store(x + j * n + v * native_width, y[j * width + v]);
    }
}

}  // namespace

const bench::TileKernels within_tile_kernels{stencil<double>, factor, solve, native_width};

}  // namespace lumr::LUMR_ISA
