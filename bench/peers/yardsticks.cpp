// What no general solver can expect to beat: a fast Poisson solver, and a single product with the matrix.
#include <fftw3.h>
#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <numbers>

#include <lumr/core/error.hpp>
#include <lumr/core/support/array.hpp>
#include <lumr/core/support/stopwatch.hpp>

#include "contenders.hpp"

namespace lumr::peers {
namespace {

/// The sine transform, from the real FFT of a row's odd extension: FFTW vectorises that, and not its own RODFT00.
/// Applied twice it multiplies by 2 (n + 1).
class SineTransform {
public:
    explicit SineTransform(int n)
        : n_(n),
          odd_(2 * n + 2),
          spectrum_(2 * n + 4),
          plan_(fftw_plan_dft_r2c_1d(2 * n + 2, odd_.data(), reinterpret_cast<fftw_complex*>(spectrum_.data()),
                                     FFTW_MEASURE),
                fftw_destroy_plan) {
        if (!plan_) throw Error("FFTW found no plan");
    }

    void apply(double* row) {
        odd_[0] = odd_[n_ + 1] = 0;
        std::copy_n(row, n_, &odd_[1]);
        for (int i = 0; i < n_; ++i) odd_[2 * n_ + 1 - i] = -row[i];
        fftw_execute(plan_.get());
        for (int i = 0; i < n_; ++i) row[i] = spectrum_[2 * i + 3];
    }

private:
    int n_;
    Array odd_;
    Array spectrum_;
    std::unique_ptr<fftw_plan_s, decltype(&fftw_destroy_plan)> plan_;
};

}  // namespace

/// Sines along x leave a tridiagonal system along y for each mode. All are eliminated together, a grid row at a time.
Answer solve_by_fft(const GridSystem& system) {
    const int n = system.side;
    SineTransform sines(n);
    Answer answer{.x = system.load};

    Stopwatch clock;
    const double link = system.middle(south);
    const double scale = 1.0 / (2 * n + 2);
    std::vector<double> diagonal(n);
    for (int mode = 0; mode < n; ++mode) {
        const double angle = std::numbers::pi * (mode + 1) / (n + 1);
        diagonal[mode] = system.middle(centre) + 2 * system.middle(west) * std::cos(angle);
    }
    const std::vector<double> zeros(n);
    Array ratios(system.size());
    for (int start = 0; start < system.size(); start += n) {
        double* row = &answer.x[start];
        const double* below = start > 0 ? row - n : zeros.data();
        const double* ratios_below = start > 0 ? &ratios[start - n] : zeros.data();
        sines.apply(row);
        for (int mode = 0; mode < n; ++mode) {
            const double inverse_pivot = 1 / (diagonal[mode] - link * ratios_below[mode]);
            ratios[start + mode] = link * inverse_pivot;
            row[mode] = (scale * row[mode] - link * below[mode]) * inverse_pivot;
        }
    }
    for (int start = system.size() - n; start >= 0; start -= n) {
        double* row = &answer.x[start];
        for (int mode = 0; start > 0 && mode < n; ++mode) row[mode - n] -= ratios[start - n + mode] * row[mode];
        sines.apply(row);
    }
    answer.seconds = clock.lap();
    return answer;
}

Answer time_product(const GridSystem& system) {
    const int n = system.side;
    const int size = system.size();
    const int layer = system.layer();
    const auto& w = system.weights;
    const std::vector<double> padded(size + 2 * layer, 1.0);
    const double* in = padded.data() + layer;
    Answer answer{.seconds = std::numeric_limits<double>::infinity(), .x = std::vector<double>(size)};
    for (int trial = 0; trial < 5; ++trial) {
        Stopwatch clock;
        const auto in_plane = [&](int p) {
            return w[south][p] * in[p - n] + w[west][p] * in[p - 1] + w[centre][p] * in[p] + w[east][p] * in[p + 1] +
                   w[north][p] * in[p + n];
        };
        if (system.dimension == 2) {
            for (int p = 0; p < size; ++p) answer.x[p] = in_plane(p);
        } else {
            for (int p = 0; p < size; ++p)
                answer.x[p] = in_plane(p) + w[below][p] * in[p - layer] + w[above][p] * in[p + layer];
        }
        answer.seconds = std::min(answer.seconds, clock.lap());
    }
    return answer;
}

}  // namespace lumr::peers
