#include <lumr/bench/vector_benchmark.hpp>

#include <cmath>
#include <memory>
#include <random>
#include <string>

#include <lumr/bench/machine.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/serial_blas.hpp>
#include <lumr/tiles/local/exact_solves.hpp>

namespace lumr::bench {
namespace {

/// A tile's interior: a random unsymmetric M-matrix, a vector, and their product by a plain loop.
struct Sample {
    static constexpr double row_sum = 0.01;
    Stencil matrix;
    std::vector<double> x;
    std::vector<double> product;

    Sample(int n, unsigned seed) : matrix(n), product(matrix.size()) {
        std::mt19937 random(seed);
        const auto weight = [&] { return std::uniform_real_distribution(0.5, 1.5)(random); };
        for (int p = 0; p < n * n; ++p) {
            Star row{0, -weight(), -weight(), -weight(), -weight()};
            row.center = row_sum - (row.west + row.east + row.south + row.north);
            matrix.set_row(p % n, p / n, row);
            x.push_back(weight());
        }
        matrix.for_each_entry([&](std::size_t row, std::size_t column, double a) { product[row] += a * x[column]; });
    }
};

/// One thread's tiles, in the layout of one variant: `width` tiles are interleaved in each group.
class Workload {
public:
    explicit Workload(const VectorCase& which)
        : kernels_(kernels_for(which)),
          n_(which.cells - 1),
          width_(which.variant == Variant::lock_step ? lanes : 1),
          groups_((which.tiles + width_ - 1) / width_),
          uses_lapack_(which.variant == Variant::lapack),
          line_((n_ + kernels_.row_padding - 1) / kernels_.row_padding * kernels_.row_padding),
          work_(padded((n_ + 1) * line_)) {
        for (int tile = 0; tile < groups_ * width_; ++tile) samples_.emplace_back(n_, tile);
        for (const auto array : {&Stencil::center, &Stencil::west, &Stencil::east, &Stencil::south, &Stencil::north}) {
            coefficients_.push_back(laid_out(n_ * n_, [&](const Sample& s, int p) { return (s.matrix.*array)[p]; }));
        }
        coefficients_.push_back(laid_out(n_ * n_, [](const Sample& /*s*/, int /*p*/) { return Sample::row_sum; }));
        loads_ = laid_out(n_ * n_, [](const Sample& s, int p) { return s.product[p]; });
        framed_ = laid_out((n_ + 2) * (n_ + 2), [&](const Sample& s, int p) {
            const int i = p % (n_ + 2) - 1;
            const int j = p / (n_ + 2) - 1;
            return i < 0 || j < 0 || i == n_ || j == n_ ? 0 : s.x[j * n_ + i];
        });
        results_ = Array(loads_.size(), 0.0);
        inverses_ = Array(uses_lapack_ ? 0 : groups_ * padded(n_ * n_ * line_));
        banded_.resize(uses_lapack_ ? groups_ : 0, BandedLu(n_ * n_, n_));
        run(Kernel::factor);
    }

    void run(Kernel kernel) {
        for (int group = 0; group < groups_; ++group) {
            double* result = in_group(results_, group);
            if (kernel == Kernel::solve) std::copy_n(in_group(loads_, group), n_ * n_ * width_, result);
            if (uses_lapack_) {
                if (kernel == Kernel::factor) factor_banded(samples_[group].matrix, banded_[group]);
                if (kernel == Kernel::solve) banded_[group].solve_in_place({result, samples_[group].x.size()});
                continue;
            }
            const auto array = [&](int a) { return in_group(coefficients_[a], group); };
            const StencilView matrix{n_, n_, array(0), array(1), array(2), array(3), array(4), array(5)};
            if (kernel == Kernel::stencil)
                kernels_.stencil(matrix, in_group(framed_, group) + (n_ + 3) * width_, n_ + 2, result);
            if (kernel == Kernel::factor) kernels_.factor(matrix, in_group(inverses_, group));
            if (kernel == Kernel::solve) kernels_.solve(matrix, in_group(inverses_, group), result, work_.data());
        }
    }

    /// Of what the last run left. Factors are judged by a solve.
    double error(Kernel kernel) {
        if (kernel == Kernel::factor) run(Kernel::solve);
        double sum = 0;
        for (int tile = 0; tile < std::ssize(samples_); ++tile) {
            const auto& wanted = kernel == Kernel::stencil ? samples_[tile].product : samples_[tile].x;
            const double* found = in_group(results_, tile / width_) + tile % width_;
            for (int p = 0; p < n_ * n_; ++p) sum += std::pow(found[p * width_] - wanted[p], 2);
        }
        return std::sqrt(sum / n_ / n_ / static_cast<double>(samples_.size()));
    }

private:
    static TileKernels kernels_for(const VectorCase& which) {
        if (which.variant == Variant::scalar) return variants_for(which.isa).scalar;
        if (which.variant == Variant::within_tile) return variants_for(which.isa).within_tile;
        const Kernels& tuned = kernels(which.isa);
        return {tuned.lock_step_stencil, tuned.factor_lines, tuned.solve_lines};
    }

    /// The room for a group's `count` entries a tile: aligned, with a vector to spare.
    [[nodiscard]] std::size_t padded(int count) const {
        return (static_cast<std::size_t>(count) * width_ / lanes + 2) * lanes;
    }
    [[nodiscard]] double* in_group(Array& array, int group) const { return &array[array.size() / groups_ * group]; }

    template <class Value>
    [[nodiscard]] Array laid_out(int count, const Value& value) const {
        Array array(groups_ * padded(count), 0.0);
        for (int tile = 0; tile < std::ssize(samples_); ++tile) {
            for (int p = 0; p < count; ++p)
                in_group(array, tile / width_)[p * width_ + tile % width_] = value(samples_[tile], p);
        }
        return array;
    }

    TileKernels kernels_;
    int n_;
    int width_;
    int groups_;
    bool uses_lapack_;
    int line_;
    Array work_;
    std::vector<Sample> samples_;
    std::vector<Array> coefficients_;
    Array loads_, framed_, results_, inverses_;
    std::vector<BandedLu> banded_;
};

}  // namespace

VectorResult run_vector_case(const VectorCase& which, double budget) {
    const SerialBlas serial_blas;
    std::vector<std::unique_ptr<Workload>> workloads;
    std::vector<std::function<void()>> jobs;
    for (int thread = 0; thread < which.threads; ++thread) {
        Workload* workload = workloads.emplace_back(std::make_unique<Workload>(which)).get();
        jobs.emplace_back([=] { workload->run(which.kernel); });
    }
    VectorResult result{which};
    result.seconds = best_seconds(jobs, budget) / which.tiles / which.threads;
    for (const auto& workload : workloads) result.error += workload->error(which.kernel) / which.threads;
    if (!(result.error < 1e-11)) {
        throw Error(std::string(name_of(which.variant)) + " " + std::string(name_of(which.kernel)) +
                    " gave a wrong result");
    }
    // For each point, to leading order. A banded LU does as many operations as elimination by lines.
    const double n = which.cells - 1;
    const std::array operations{9.0, 2 * n * n, 4 * n};
    const std::array numbers{7.0, n + 5, n + 4};
    result.gflops = 1e-9 * n * n * operations[static_cast<int>(which.kernel)] / result.seconds;
    result.gbs = 1e-9 * n * n * numbers[static_cast<int>(which.kernel)] * sizeof(double) / result.seconds;
    return result;
}

}  // namespace lumr::bench
