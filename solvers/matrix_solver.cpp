#include <lumr/solvers/matrix_solver.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <limits>

#include <lumr/core/kernels/simd.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/parallel/serial_blas.hpp>
#include <lumr/core/support/cores.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/core/support/stopwatch.hpp>
#include <lumr/solvers/checks/checked_solve.hpp>
#include <lumr/solvers/checks/matrix_system.hpp>
#include <lumr/solvers/methods/given_matrix.hpp>
#include <lumr/solvers/methods/method_table.hpp>
#include <lumr/solvers/methods/option_checks.hpp>

namespace lumr {
namespace {

Options completed_for_matrix(Options options, Method automatic) {
    if (options.method == Method::automatic && !options.preconditioner) options.method = automatic;
    const MethodRow& method = method_row(options);
    if (!method.on_matrix) {
        throw InputError(fmt::format("method {} needs a problem on tiles; for a matrix try schwarz or direct",
                                     name_of(options.method)));
    }
    if (options.scheme || options.convection) throw InputError("`scheme` and `convection` need a problem on tiles");
    if (options.communicator.size() > 1 && !method.takes("parts")) {
        throw InputError(fmt::format(
            "method {} solves a matrix in one process; on several ranks use one on subdomains, such as schwarz or acm2",
            method.name));
    }
    return completed(std::move(options));
}

}  // namespace

struct MatrixSolver::State {
    Stopwatch clock;
    Options options;
    bool has_whole_vectors;  ///< Otherwise b and x are in the order of the split.
    SplitMatrix matrix;
    std::unique_ptr<LinearSolver> method;  ///< Null after a zero pivot.
    Report blank;

    /// `split(options)` makes the matrix, which is the sum of `locals` if there are any.
    template <class MakeMatrix>
    State(const Options& chosen, Method automatic, bool whole_vectors, const MakeMatrix& split,
          const std::vector<LocalMatrix>* locals = nullptr)
        : options(completed_for_matrix(chosen, automatic)), has_whole_vectors(whole_vectors), matrix(split(options)) {
        const Communicator& ranks = options.communicator;
        const Stretches& unknowns = matrix.split.unknowns;
        if (chosen.threads == 0)
            options.threads = threads_worth_starting(1.0 * unknowns.total() / ranks.size(), options.threads);
        const MethodRow& row = method_row(options);
        const ThreadScope threads(options.threads);
        const SerialBlas serial_blas;
        blank.warnings = unused_choice_warnings(options);
        try {
            method = locals != nullptr && row.on_local_matrices ? row.on_local_matrices(matrix.split, *locals)
                                                                : row.on_matrix({matrix, options});
        } catch (const ZeroPivotError& error) {
            blank.warnings.push_back(fmt::format("the method could not be set up: {}", error.what()));
        }
        blank.solver_used = blank.method = row.name;
        blank.scheme = "matrix";
        blank.unknowns = unknowns.total();
        blank.threads = thread_count();
        blank.ranks = ranks.size();
        blank.imbalance = max_over_ranks(ranks, unknowns.size()) * ranks.size() / unknowns.total();
        blank.simd = name_of(chosen_isa());
        blank.seconds.setup = clock.lap();
    }

    [[nodiscard]] Array own_part_of(std::span<const double> b) const {
        const Split& split = matrix.split;
        const int size = has_whole_vectors ? split.unknowns.total() : split.unknowns.size();
        collectively(split.ranks(), [&] {
            if (std::ssize(b) != size || !all_finite(b))
                throw InputError(fmt::format("the right-hand side must be {} finite numbers, one for each row", size));
        });
        return has_whole_vectors ? picked<Array>(b, split.names) : Array(b.begin(), b.end());
    }

    [[nodiscard]] std::vector<double> for_the_caller(const Array& x) const {
        std::vector<double> own(x.begin(), x.end());
        if (!has_whole_vectors) return own;
        const Split& split = matrix.split;
        std::vector<double> whole(split.unknowns.total());
        put_back(gather_all(split.ranks(), std::move(own)), gather_all(split.ranks(), split.names), whole);
        return whole;
    }
};

MatrixSolver::MatrixSolver(SparseMatrix matrix, const Options& options, std::optional<Subdomains> subdomains) {
    const auto claimed = options.communicator.transport().claim();
    const bool is_cut = subdomains || options.subdomains.parts > 0 || options.communicator.size() > 1;
    state_ = std::make_unique<State>(options, is_cut ? Method::schwarz : Method::direct, true, [&](const Options& all) {
        return split_matrix(std::move(matrix), std::move(subdomains), all);
    });
}

MatrixSolver::MatrixSolver(const std::vector<LocalMatrix>& locals, const Options& options) {
    const auto claimed = options.communicator.transport().claim();
    const auto split = [&](const Options& all) { return split_matrix(locals, all); };
    state_ = std::make_unique<State>(options, Method::balancing, true, split, &locals);
}

MatrixSolver MatrixSolver::from_own_rows(const std::vector<SubdomainRows>& own, const Options& options) {
    const auto claimed = options.communicator.transport().claim();
    const auto split = [&](const Options& all) { return split_matrix(own, all); };
    return MatrixSolver(std::make_unique<State>(options, Method::schwarz, false, split));
}

MatrixSolver::MatrixSolver(std::unique_ptr<State> state) : state_(std::move(state)) {}
MatrixSolver::MatrixSolver(MatrixSolver&&) noexcept = default;
MatrixSolver& MatrixSolver::operator=(MatrixSolver&&) noexcept = default;
MatrixSolver::~MatrixSolver() = default;

MatrixSolution MatrixSolver::try_solve(std::span<const double> b) {
    State& state = *state_;
    const Communicator& ranks = state.options.communicator;
    const auto claimed = ranks.transport().claim();
    const Array load = state.own_part_of(b);
    const ThreadScope threads(state.options.threads);
    const SerialBlas serial_blas;
    state.clock.lap();
    Report report = state.blank;
    state.blank.seconds = {};
    const MatrixSystem system(state.matrix, load);
    const auto shortfall = [&](const Iterate& iterate, double /*residual*/) {
        return system.shortfall_row_by_row(iterate.x, state.options.tolerance);
    };
    const Array x = solve_checked(system, state.method, state.options, {.shortfall = shortfall}, report).x;
    if (auto advice = report.converged() ? std::nullopt : system.scaling_advice())
        report.warnings.push_back(std::move(*advice));
    constexpr double none = std::numeric_limits<double>::infinity();
    report.min = -max_over_ranks(ranks, x.empty() ? -none : -std::ranges::min(x));
    report.max = max_over_ranks(ranks, x.empty() ? -none : std::ranges::max(x));
    report.seconds.solve = state.clock.lap();
    return {state.for_the_caller(x), std::move(report)};
}

std::vector<double> MatrixSolver::precondition(std::span<const double> residual) {
    const State& state = *state_;
    if (!state.method) throw ZeroPivotError("the method could not be set up, as it met a zero pivot");
    const auto claimed = state.options.communicator.transport().claim();
    const Array in = state.own_part_of(residual);
    const ThreadScope threads(state.options.threads);
    const SerialBlas serial_blas;
    Array out(in.size());
    state.method->precondition(in, out);
    return state.for_the_caller(out);
}

MatrixSolution MatrixSolver::solve(std::span<const double> b) {
    MatrixSolution solution = try_solve(b);
    require_converged(solution.report);
    return solution;
}

}  // namespace lumr
