// Every method on subdomains, given its matrix in every form: the ranks together find the very digits that one finds.
#include <cmath>
#include <iostream>
#include <random>

#include <lumr/core/mpi.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/problems/fem/simplex_diffusion.hpp>
#include <lumr/solvers/matrix_solver.hpp>

namespace lumr {
namespace {

using Vector = std::vector<double>;

int failures = 0;

void expect(bool holds, const Options& options, std::string_view what) {
    if (holds) return;
    std::cerr << name_of(options.method) << " with blocks of " << options.block_size << ": " << what << '\n';
    ++failures;
}

/// A system on the same nodes, with couplings between the components, and a few distant ones that go one way only.
SparseMatrix coupled(const SparseMatrix& scalar, int block) {
    std::mt19937 random(block);  // NOLINT(cert-msc32-c,cert-msc51-cpp): every rank needs the same.
    std::uniform_real_distribution weak(-0.05, 0.05);
    const int size = scalar.rows() * block;
    std::vector<SparseMatrix::Entry> entries;
    for (int row = 0; row < size; ++row) {
        scalar.for_each_in(row / block, [&](int node, double value) {
            for (int j = 0; j < block; ++j)
                entries.push_back({row, node * block + j, value * (j == row % block ? 1 : weak(random))});
        });
        entries.push_back({row, row, 0.5});
        if (row % 17 == 0) entries.push_back({row, static_cast<int>(random() % size), -0.3});
    }
    return {size, size, entries};
}

Subdomains for_each_component(const Subdomains& nodes, int block) {
    Subdomains result{nodes.count, {}};
    for (std::size_t node = 0; node < nodes.part_of.size(); ++node) {
        result.part_of.insert(result.part_of.end(), block, nodes.part_of[node]);
        result.places.insert(result.places.end(), block, nodes.places[node]);
    }
    return result;
}

/// The first rank gets none, unless it is alone.
bool is_mine(int part, int parts, const Communicator& ranks) {
    return ranks.size() == 1 || 1 + part * (ranks.size() - 1) / parts == ranks.rank();
}

void compare(const SparseMatrix& matrix, const Subdomains& parts, Options options, const Communicator& ranks) {
    Vector exact(matrix.rows());
    for (int k = 0; k < matrix.rows(); ++k) exact[k] = std::sin(1.0 * k * k);
    Vector b(exact.size());
    matrix.apply(exact, b);
    const MatrixSolution alone = MatrixSolver(matrix, options, parts).solve(b);
    expect(std::ranges::equal(alone.x, exact, [](double x, double y) { return std::abs(x - y) < 1e-5; }), options,
           "wrong alone");

    options.communicator = ranks;
    const MatrixSolution together = MatrixSolver(matrix, options, parts).solve(b);
    expect(together.x == alone.x && together.report.history == alone.report.history, options, "differs on ranks");

    std::vector<SubdomainRows> own;
    std::vector<int> mine;
    for (int part = 0; const std::vector<int>& members : parts.members()) {
        if (!is_mine(part++, parts.count, ranks)) continue;
        own.push_back({members, matrix.submatrix(members, run_of(0, matrix.rows())),
                       picked<std::vector<Subdomains::Place>>(parts.places, members)});
        mine.insert(mine.end(), members.begin(), members.end());
    }
    const MatrixSolution handed = MatrixSolver::from_own_rows(own, options).solve(picked(b, mine));
    expect(handed.x == picked(alone.x, mine) && handed.report.max == alone.report.max, options,
           "differs from own rows");
}

std::vector<Options> variants() {
    using enum Combination;
    constexpr auto ilu = InteriorSolver::ilu;
    return {{.method = Method::schwarz},
            {.method = Method::schwarz,
             .interior = ilu,
             .subdomains = {.overlap = 3, .combination = additive, .coarse_grid = true}},
            {.method = Method::schwarz, .subdomains = {.overlap = 1, .combination = multiplicative}},
            {.method = Method::acm1, .fill = 1, .interior = ilu, .subdomains = {.overlap = 0}},
            {.method = Method::acm2, .subdomains = {.aggregates = 3}},
            {.method = Method::asc, .interior = ilu},
            {.method = Method::asc, .subdomains = {.orientation = Orientation::element}},
            {.method = Method::hybrid, .subdomains = {.aggregates = 2, .relaxation = 1.1}},
            {.method = Method::hybrid, .interior = InteriorSolver::amg, .subdomains = {.sweeps = 0}}};
}

void compare_local_matrices(const SimplexDiffusion& model, const Communicator& ranks) {
    const auto system = model.assemble(4);
    std::vector<LocalMatrix> own;
    for (int part = 0; part < std::ssize(system.locals); ++part) {
        if (is_mine(part, static_cast<int>(system.locals.size()), ranks)) own.push_back(system.locals[part]);
    }
    for (const Method method : {Method::balancing, Method::acm2}) {
        const Options options{.method = method, .communicator = ranks};
        expect(MatrixSolver(own, options).solve(system.load).x ==
                   MatrixSolver(system.locals, {.method = method}).solve(system.load).x,
               options, "differs from local matrices");
    }
}

/// Only the last rank can see each of these faults.
void check_that_all_fail_alike(const Communicator& ranks) {
    const Options options{.method = Method::schwarz, .communicator = ranks};
    const bool is_last = ranks.rank() == ranks.size() - 1;
    const auto solve = [&](double diagonal, int name, double load) {
        const SubdomainRows row{{is_last ? name : ranks.rank()},
                                SparseMatrix(1, ranks.size(), {{0, ranks.rank(), is_last ? diagonal : 1}})};
        return MatrixSolver::from_own_rows({row}, options).try_solve(Vector{is_last ? load : 1}).report.reason;
    };
    const int last = ranks.size() - 1;
    expect(solve(0, last, 1) == StopReason::zero_pivot, options, "missed a zero pivot");
    for (const auto& [diagonal, name, load] :
         {std::tuple<double, int, double>{NAN, last, 1}, {1, -1, 1}, {1, last, NAN}}) {
        try {
            solve(diagonal, name, load);
            expect(false, options, "took bad input");
        } catch (const InputError&) {
            continue;
        }
    }
}

int run(const Communicator& ranks) {
    const SimplexDiffusion model{.dimension = 2, .cells = 20, .rho = [](auto at) { return at[0] > 0.4 ? 5.0 : 1.0; }};
    const auto system = model.assemble();
    const SparseMatrix& scalar = system.locals[0].matrix;
    for (const int count : {2, 7}) {
        Subdomains parts = Subdomains::by_graph(scalar, count);
        parts.places = system.points;
        compare(scalar, parts, {.method = Method::balancing}, ranks);
        for (Options options : variants()) {
            compare(scalar, parts, options, ranks);
            options.block_size = count == 2 ? 1 : 3;
            compare(coupled(scalar, options.block_size), for_each_component(parts, options.block_size), options, ranks);
        }
    }
    compare_local_matrices(model, ranks);
    check_that_all_fail_alike(ranks);
    return failures;
}

}  // namespace
}  // namespace lumr

int main(int argc, char** argv) {
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    const int failures = lumr::run(lumr::from_mpi(MPI_COMM_WORLD));
    MPI_Finalize();
    return failures == 0 ? 0 : 1;
}
