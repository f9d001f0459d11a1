// The front door for a matrix of one's own.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <lumr/core/error.hpp>
#include <lumr/core/sparse_matrix.hpp>
#include <lumr/core/subdomains.hpp>
#include <lumr/solvers/local_matrix.hpp>
#include <lumr/solvers/options.hpp>
#include <lumr/solvers/report.hpp>

namespace lumr {

struct MatrixSolution {
    std::vector<double> x;
    Report report;  ///< Without the figures that need a grid.
};

/// Every method that needs no tiles, in one process. `auto` is `schwarz` where subdomains are given or asked for, and
/// `direct` otherwise.
class MatrixSolver {
public:
    /// Without `subdomains`, METIS makes `options.subdomains.parts` of them. Throws `InputError` or `ResourceError`.
    explicit MatrixSolver(SparseMatrix matrix, const Options& options = {}, std::optional<Subdomains> subdomains = {});
    /// The sum of these matrices, whose unknowns are numbered from 0 without gaps. Here `auto` is `balancing`.
    explicit MatrixSolver(const std::vector<LocalMatrix>& locals, const Options& options = {});
    MatrixSolver(MatrixSolver&&) noexcept;
    MatrixSolver& operator=(MatrixSolver&&) noexcept;
    ~MatrixSolver();

    /// As for `Solver`.
    MatrixSolution solve(std::span<const double> b);
    [[nodiscard]] MatrixSolution try_solve(std::span<const double> b);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace lumr
