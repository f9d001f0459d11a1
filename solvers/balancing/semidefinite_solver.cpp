#include <lumr/solvers/balancing/semidefinite_solver.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/core/error.hpp>

namespace lumr {
namespace {

// Both are relative to the diagonal. The shift is far above rounding, and changes no mode that is left by over 0.1 %.
constexpr double shift = 1e-12;
constexpr double null_energy = 1e-9;

std::vector<double> scale_of(const SparseMatrix& matrix) {
    std::vector<double> scale = matrix.diagonal();
    for (double& entry : scale) entry = entry == 0 ? 1 : std::abs(entry);
    return scale;
}

SparseMatrix shifted(const SparseMatrix& matrix, const std::vector<double>& scale) {
    std::vector<SparseMatrix::Entry> entries;
    for (int row = 0; row < matrix.rows(); ++row) {
        matrix.for_each_in(row, [&](int column, double value) { entries.push_back({row, column, value}); });
        entries.push_back({row, row, shift * scale[row]});
    }
    return {matrix.rows(), matrix.rows(), entries};
}

/// In the inner product that `scale` weights.
void orthonormalise(std::vector<double>& mode, const std::vector<std::vector<double>>& others,
                    const std::vector<double>& scale) {
    const auto product_with = [&](const std::vector<double>& other) {
        double sum = 0;
        for (std::size_t k = 0; k < mode.size(); ++k) sum += mode[k] * scale[k] * other[k];
        return sum;
    };
    for (int pass = 0; pass < 2; ++pass)
        for (const auto& other : others) update(mode, 1, -product_with(other), other);
    const double length = std::sqrt(product_with(mode));
    for (double& entry : mode) entry /= length;
}

}  // namespace

SemidefiniteSolver::SemidefiniteSolver(const SparseMatrix& matrix)
    : scale_(scale_of(matrix)), factors_(shifted(matrix, scale_)) {}

std::vector<std::vector<double>> SemidefiniteSolver::lowest_modes(const SparseMatrix& matrix,
                                                                  std::size_t at_least) const {
    std::vector<std::vector<double>> modes;
    std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): every run is to give the same answer
    std::vector<double> work(scale_.size());
    while (modes.size() < scale_.size()) {
        std::vector<double> mode(scale_.size());
        for (double& entry : mode) entry = static_cast<double>(random()) / std::minstd_rand::max();
        for (int step = 0; step < 4; ++step) {
            for (std::size_t k = 0; k < mode.size(); ++k) work[k] = scale_[k] * mode[k];
            apply(work, mode);
            orthonormalise(mode, modes, scale_);
        }
        matrix.apply(mode, work);
        const double energy = std::inner_product(mode.begin(), mode.end(), work.begin(), 0.0);
        if (energy < -null_energy)
            throw InputError("a local matrix is indefinite: assemble it from its subdomain's own elements");
        if (!(energy <= null_energy) && modes.size() >= at_least) break;
        modes.push_back(std::move(mode));
    }
    return modes;
}

}  // namespace lumr
