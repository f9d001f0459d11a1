#include <lumr/solvers/checks/matrix_system.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <limits>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/core/parallel/parallel.hpp>

namespace lumr {

/// Dot2 of Ogita, Rump and Oishi, SIAM J. Sci. Comput. 26 (2005).
void MatrixSystem::apply(std::span<const double> in, std::span<double> out) const {
    const std::span<const double> near = spread_.halo().gathered(in);
    constexpr std::size_t grain = 2048;
    const auto multiply_row = [&](std::size_t row) {
        double sum = 0;
        double lost = 0;
        matrix_.for_each_in(static_cast<int>(row), [&](int column, double value) {
            const double product = std::fma(value, near[column], 0.0);  // Or the compiler might fuse it with the sum.
            const auto [next, error] = two_sum(sum, product);
            lost += std::fma(value, near[column], -product) + error;
            sum = next;
        });
        out[row] = sum + lost;
    };
    parallel_for(out.size(), multiply_row, grain);
}

double MatrixSystem::scale_of(int row) const {
    double scale = 0;
    for (const double value : matrix_.values_in(row)) scale = std::max(scale, std::abs(value));
    return scale;
}

std::optional<std::string> MatrixSystem::scaling_advice() const {
    constexpr double half_of_the_digits = 1e8;
    double smallest = std::numeric_limits<double>::infinity();
    double largest = 0;
    for (int row = 0; row < matrix_.rows(); ++row) {
        const double scale = scale_of(row);
        if (scale > 0) smallest = std::min(smallest, scale);
        largest = std::max(largest, scale);
    }
    largest = max_over_ranks(space_.communicator(), largest);
    smallest = -max_over_ranks(space_.communicator(), -smallest);
    if (largest < half_of_the_digits * smallest) return std::nullopt;
    return fmt::format(
        "the rows differ in size by a factor of {:.0e}; divide each by its largest entry, or use method direct",
        largest / smallest);
}

double MatrixSystem::shortfall_row_by_row(std::span<const double> x, double tolerance) const {
    Array rest = residual(x);
    Array load(load_.begin(), load_.end());
    for (int row = 0; row < matrix_.rows(); ++row) {
        const double scale = scale_of(row);
        if (scale == 0) continue;
        rest[row] /= scale;
        load[row] /= scale;
    }
    // Scaling may shrink the load more than the residual. A uniform load on a grid is about |x| over the rows.
    const double size = space_.norm(x);
    const double reference = std::max(space_.norm(load), size / spread_.rows().total());
    constexpr double harmless = 10;
    constexpr double rounding = 8 * std::numeric_limits<double>::epsilon();
    return space_.norm(rest) / std::max(harmless * tolerance * reference, rounding * size);
}

}  // namespace lumr
