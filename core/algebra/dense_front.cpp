#include <lumr/core/algebra/dense_front.hpp>

#include <algorithm>
#include <utility>

#include <lumr/core/algebra/lapack.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/kernels/simd.hpp>
#include <lumr/core/parallel/blas_turn.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/support/array.hpp>

namespace lumr {

void DenseFront::clear(double* a22) const {
    std::fill_n(factors, stored(), 0.0);
    std::fill_n(a22, static_cast<std::size_t>(border) * border, 0.0);
}

void DenseFront::add(const double* matrix, std::span<const int> positions, double* a22) const {
    // Positions come in runs, each of which lies among the pivots or on the border.
    struct Run {
        int first;
        int end;
    };
    thread_local std::vector<Run> runs;
    runs.clear();
    const int count = static_cast<int>(positions.size());
    for (int i = 0; i < count; ++i) {
        if (i == 0 || positions[i] != positions[i - 1] + 1 || positions[i] == pivots) runs.push_back({i, i});
        ++runs.back().end;
    }
    const auto axpy = kernels().axpy;
    for (int j = 0; j < count; ++j, matrix += count) {
        const int across = positions[j] - pivots;
        for (const Run run : runs) {
            const int first = positive ? std::max(run.first, j) : run.first;
            if (first >= run.end) continue;
            const int row = positions[first];
            double* target = across < 0     ? column(positions[j]) + row
                             : row < pivots ? a12(across) + row
                                            : a22 + static_cast<std::size_t>(across) * border + (row - pivots);
            axpy(1, matrix + first, target, run.end - first);
        }
    }
}

void DenseFront::eliminate(double* a22) const {
    if (pivots == 0) return;
    const ThreadScope serial(1);  // A threaded BLAS rounds differently for each number of threads.
    const BlasTurn turn;
    const int stride = size();
    const double one = 1;
    const double minus_one = -1;
    double* a21 = factors + pivots;
    int info = 0;
    const auto check = [&] {
        if (info != 0) throw ZeroPivotError("the coarse system is singular");
    };
    if (positive) {
        dpotrf_("L", &pivots, factors, &stride, &info);
        check();
        if (border == 0) return;
        dtrsm_("R", "L", "T", "N", &border, &pivots, &one, factors, &stride, a21, &stride);
        dsyrk_("L", "N", &border, &pivots, &minus_one, a21, &stride, &one, a22, &border);
        return;
    }
    // Products with an inverse run several times as fast as triangular solves of these sizes.
    const int room = pivots * std::max(border, 32);
    std::vector<int> row_swaps(pivots);
    Array work(room);
    dgetrf_(&pivots, &pivots, factors, &stride, row_swaps.data(), &info);
    check();
    dgetri_(&pivots, factors, &stride, row_swaps.data(), work.data(), &room, &info);
    if (border == 0) return;
    const double zero = 0;
    std::copy_n(a12(), static_cast<std::size_t>(pivots) * border, work.data());
    dgemm_("N", "N", &pivots, &border, &pivots, &one, factors, &stride, work.data(), &pivots, &zero, a12(), &pivots);
    dgemm_("N", "N", &border, &border, &pivots, &minus_one, a21, &stride, a12(), &pivots, &one, a22, &border);
}

void DenseFront::forward(double* x) const {
    const Kernels& tuned = kernels();
    if (positive) {
        for (int k = 0; k < pivots; ++k) {
            x[k] /= column(k)[k];
            tuned.axpy(-x[k], column(k) + k + 1, x + k + 1, pivots - k - 1);
        }
    } else {
        thread_local std::vector<double> load;
        load.resize(pivots);
        for (int k = 0; k < pivots; ++k) load[k] = -std::exchange(x[k], 0.0);
        tuned.subtract_product(factors, size(), pivots, pivots, load.data(), x);
    }
    tuned.subtract_product(factors + pivots, size(), border, pivots, x, x + pivots);
}

void DenseFront::backward(double* x) const {
    const Kernels& tuned = kernels();
    if (!positive) return tuned.subtract_product(a12(), pivots, pivots, border, x + pivots, x);
    // The products with the border come first, in the order of storage.
    for (int k = 0; k < pivots; ++k) x[k] -= tuned.dot(column(k) + pivots, x + pivots, border);
    for (int k = pivots - 1; k >= 0; --k)
        x[k] = (x[k] - tuned.dot(column(k) + k + 1, x + k + 1, pivots - k - 1)) / column(k)[k];
}

}  // namespace lumr
