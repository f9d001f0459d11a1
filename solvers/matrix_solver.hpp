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
#include <lumr/solvers/subdomain_rows.hpp>

namespace lumr {

struct MatrixSolution {
    std::vector<double> x;
    Report report;  ///< Without the figures that need a grid.
};

/// Every method that needs no tiles. `auto` is `schwarz` where subdomains are given or asked for, or on several ranks,
/// and `direct` otherwise. The methods on subdomains run on any number of ranks, which all make the same calls and keep
/// only their own subdomains' rows and factors. For the same subdomains, no digit depends on that number.
class MatrixSolver {
public:
    /// Without `subdomains`, METIS makes `options.subdomains.parts` of them. Throws `InputError` or `ResourceError`.
    /// Every rank gives the whole matrix and the whole b, and gets the whole x.
    explicit MatrixSolver(SparseMatrix matrix, const Options& options = {}, std::optional<Subdomains> subdomains = {});
    /// The sum of these matrices, whose unknowns are numbered from 0 without gaps. Here `auto` is `balancing`.
    /// Each rank gives its own; b and x are whole.
    explicit MatrixSolver(const std::vector<LocalMatrix>& locals, const Options& options = {});
    /// Each rank gives its own subdomains, or none; they count rank after rank. Here b and x have the entries of those
    /// alone, in the order given.
    [[nodiscard]] static MatrixSolver from_own_rows(const std::vector<SubdomainRows>& own, const Options& options = {});
    MatrixSolver(MatrixSolver&&) noexcept;
    MatrixSolver& operator=(MatrixSolver&&) noexcept;
    ~MatrixSolver();

    /// As for `Solver`.
    MatrixSolution solve(std::span<const double> b);
    [[nodiscard]] MatrixSolution try_solve(std::span<const double> b);

    /// One application of the method's preconditioner, for a Krylov method of your own. It is a linear map, but for
    /// `asc`. Throws `ZeroPivotError` if the method could not be set up.
    [[nodiscard]] std::vector<double> precondition(std::span<const double> residual);

private:
    struct State;
    explicit MatrixSolver(std::unique_ptr<State> state);

    std::unique_ptr<State> state_;
};

}  // namespace lumr
