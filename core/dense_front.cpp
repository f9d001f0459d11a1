#include <lumr/core/dense_front.hpp>

#include <algorithm>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/core/lapack.hpp>
#include <lumr/core/parallel.hpp>
#include <lumr/core/simd.hpp>

namespace lumr {

void DenseFront::clear(double* a22) const {
    std::fill_n(factors, stored(), 0.0);
    std::fill_n(a22, static_cast<std::size_t>(border) * border, 0.0);
}

void DenseFront::add(const double* matrix, std::span<const int> places, double* a22) const {
    // Places come in runs, each of which lies among the pivots or on the border.
    struct Run {
        int first;
        int end;
    };
    thread_local std::vector<Run> runs;
    runs.clear();
    const int count = static_cast<int>(places.size());
    for (int i = 0; i < count; ++i) {
        if (i == 0 || places[i] != places[i - 1] + 1 || places[i] == pivots) runs.push_back({i, i});
        ++runs.back().end;
    }
    const auto axpy = kernels().axpy;
    for (int j = 0; j < count; ++j, matrix += count) {
        const int across = places[j] - pivots;
        for (const Run run : runs) {
            const int first = positive ? std::max(run.first, j) : run.first;
            if (first >= run.end) continue;
            const int row = places[first];
            double* target = across < 0     ? column(places[j]) + row
                             : row < pivots ? a12(across) + row
                                            : a22 + static_cast<std::size_t>(across) * border + (row - pivots);
            axpy(1, matrix + first, target, run.end - first);
        }
    }
}

void DenseFront::eliminate(double* a22) const {
    if (pivots == 0) return;
    const ThreadScope serial(1);  // A threaded BLAS rounds differently for each number of threads.
    const int stride = size();
    const double one = 1;
    const double minus_one = -1;
    double* a21 = factors + pivots;
    int info = 0;
    if (positive) {
        dpotrf_("L", &pivots, factors, &stride, &info);
    } else {
        dgetrf_(&pivots, &pivots, factors, &stride, row_swaps, &info);
    }
    if (info != 0) throw ZeroPivotError("the coarse system is singular");
    if (border == 0) return;
    if (positive) {
        dtrsm_("R", "L", "T", "N", &border, &pivots, &one, factors, &stride, a21, &stride);
        dsyrk_("L", "N", &border, &pivots, &minus_one, a21, &stride, &one, a22, &border);
    } else {
        dgetrs_("N", &pivots, &border, factors, &stride, row_swaps, a12(), &pivots, &info);
        dgemm_("N", "N", &border, &border, &pivots, &minus_one, a21, &stride, a12(), &pivots, &one, a22, &border);
    }
}

void DenseFront::forward(double* x) const {
    const auto axpy = kernels().axpy;
    if (positive) {
        for (int k = 0; k < pivots; ++k) {
            x[k] /= column(k)[k];
            axpy(-x[k], column(k) + k + 1, x + k + 1, size() - k - 1);
        }
        return;
    }
    for (int k = 0; k < pivots; ++k) std::swap(x[k], x[row_swaps[k] - 1]);
    for (int k = 0; k < pivots; ++k) axpy(-x[k], column(k) + k + 1, x + k + 1, pivots - k - 1);
    for (int k = pivots - 1; k >= 0; --k) {
        x[k] /= column(k)[k];
        axpy(-x[k], column(k), x, k);
        axpy(-x[k], column(k) + pivots, x + pivots, border);
    }
}

void DenseFront::backward(double* x) const {
    const Kernels& tuned = kernels();
    if (positive) {
        for (int k = pivots - 1; k >= 0; --k)
            x[k] = (x[k] - tuned.dot(column(k) + k + 1, x + k + 1, size() - k - 1)) / column(k)[k];
    } else {
        for (int j = 0; j < border; ++j) tuned.axpy(-x[pivots + j], a12(j), x, pivots);
    }
}

}  // namespace lumr
