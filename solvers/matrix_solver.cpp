#include <lumr/solvers/matrix_solver.hpp>

#include <fmt/format.h>
#include <algorithm>

#include <lumr/core/kernels/simd.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/parallel/serial_blas.hpp>
#include <lumr/core/support/cores.hpp>
#include <lumr/core/support/stopwatch.hpp>
#include <lumr/solvers/balancing/subassembly.hpp>
#include <lumr/solvers/checks/checked_solve.hpp>
#include <lumr/solvers/checks/matrix_system.hpp>
#include <lumr/solvers/methods/memory_estimate.hpp>
#include <lumr/solvers/methods/method_table.hpp>
#include <lumr/solvers/methods/option_checks.hpp>

namespace lumr {
namespace {

bool all_finite(std::span<const double> values) {
    return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

void check(const SparseMatrix& matrix, const Options& options, const std::optional<Subdomains>& subdomains) {
    if (matrix.rows() != matrix.columns() || matrix.rows() == 0) {
        throw InputError(
            fmt::format("the matrix must be square and not empty, but is {} x {}", matrix.rows(), matrix.columns()));
    }
    for (int row = 0; row < matrix.rows(); ++row) {
        if (!all_finite(matrix.values_in(row)))
            throw InputError(fmt::format("row {} of the matrix has a NaN or an infinity", row + 1));
    }
    if (!method_row(options).on_matrix) {
        throw InputError(fmt::format("method {} needs a problem on tiles; for a matrix try schwarz or direct",
                                     name_of(options.method)));
    }
    if (options.scheme || options.convection) throw InputError("`scheme` and `convection` need a problem on tiles");
    if (options.communicator.size() > 1) throw InputError("a matrix is solved in one process");
    if (subdomains && options.subdomains.parts > 0) throw InputError("the subdomains are given, so leave `parts` out");
    const auto is_part = [&](int part) { return part >= 0 && part < subdomains->count; };
    if (subdomains &&
        (std::ssize(subdomains->part_of) != matrix.rows() || !std::ranges::all_of(subdomains->part_of, is_part) ||
         (!subdomains->places.empty() && std::ssize(subdomains->places) != matrix.rows()))) {
        throw InputError(
            "the subdomains must give each row of the matrix a part below their count, and a place to all or none");
    }
}

}  // namespace

struct MatrixSolver::State {
    SparseMatrix matrix;
    VectorSpace vectors;
    Options options;
    Subdomains subdomains;
    std::unique_ptr<LinearSolver> method;  ///< Null after a zero pivot.
    Report blank;

    /// With `locals`, the matrix and the subdomains are those that they make.
    State(SparseMatrix given, Options chosen, std::optional<Subdomains> parts, const std::vector<LocalMatrix>* locals)
        : matrix(std::move(given)), vectors(matrix.rows()) {
        Stopwatch clock;
        const int count = chosen.subdomains.parts;
        if (chosen.method == Method::automatic && !chosen.preconditioner) {
            chosen.method = locals != nullptr    ? Method::balancing
                            : parts || count > 0 ? Method::schwarz
                                                 : Method::direct;
        }
        check(matrix, chosen, parts);
        if (chosen.threads == 0) chosen.threads = threads_worth_starting(matrix.rows(), thread_count());
        options = completed(std::move(chosen));
        require_memory_for(matrix, options);
        const MethodRow& row = method_row(options);
        const ThreadScope threads(options.threads);
        const SerialBlas serial_blas;
        if (parts) {
            subdomains = Subdomains::labelled(std::move(parts->part_of), std::move(parts->places));
        } else if (row.takes("parts")) {
            subdomains = Subdomains::by_graph(matrix, count > 0 ? count : std::max(4, matrix.rows() / 2000));
        }

        blank.warnings = unused_choice_warnings(options);
        try {
            method = locals != nullptr && row.on_local_matrices ? row.on_local_matrices(*locals)
                                                                : row.on_matrix({matrix, vectors, subdomains, options});
        } catch (const ZeroPivotError& error) {
            blank.warnings.push_back(fmt::format("the method could not be set up: {}", error.what()));
        }
        blank.solver_used = blank.method = row.name;
        blank.scheme = "matrix";
        blank.unknowns = matrix.rows();
        blank.threads = thread_count();
        blank.simd = name_of(chosen_isa());
        blank.seconds.setup = clock.lap();
    }
};

MatrixSolver::MatrixSolver(SparseMatrix matrix, const Options& options, std::optional<Subdomains> subdomains)
    : state_(std::make_unique<State>(std::move(matrix), options, std::move(subdomains), nullptr)) {}

MatrixSolver::MatrixSolver(const std::vector<LocalMatrix>& locals, const Options& options) {
    auto [matrix, subdomains] = assembled(locals);
    state_ = std::make_unique<State>(std::move(matrix), options, std::move(subdomains), &locals);
}

MatrixSolver::MatrixSolver(MatrixSolver&&) noexcept = default;
MatrixSolver& MatrixSolver::operator=(MatrixSolver&&) noexcept = default;
MatrixSolver::~MatrixSolver() = default;

MatrixSolution MatrixSolver::try_solve(std::span<const double> b) {
    State& state = *state_;
    if (b.size() != state.vectors.size() || !all_finite(b)) {
        throw InputError(
            fmt::format("the right-hand side must be {} finite numbers, one for each row", state.vectors.size()));
    }
    const ThreadScope threads(state.options.threads);
    const SerialBlas serial_blas;
    Stopwatch clock;
    Report report = state.blank;
    state.blank.seconds = {};
    const MatrixSystem system(state.matrix, state.vectors, b);
    const auto shortfall = [&](const Iterate& iterate, double /*residual*/) {
        return system.shortfall_row_by_row(iterate.x, state.options.tolerance);
    };
    const Array x = solve_checked(system, state.method, state.options, {.shortfall = shortfall}, report).x;
    if (auto advice = report.converged() ? std::nullopt : system.scaling_advice())
        report.warnings.push_back(std::move(*advice));
    report.min = std::ranges::min(x);
    report.max = std::ranges::max(x);
    report.seconds.solve = clock.lap();
    return {{x.begin(), x.end()}, std::move(report)};
}

MatrixSolution MatrixSolver::solve(std::span<const double> b) {
    MatrixSolution solution = try_solve(b);
    require_converged(solution.report);
    return solution;
}

}  // namespace lumr
