// Table 1 of Sala: Poisson's equation on a cube cut into slices, with ILU(0) on each.
#include <fmt/format.h>

#include <lumr/cli/studies/compare.hpp>
#include <lumr/cli/studies/compare_rows.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/problems/fem/simplex_poisson.hpp>
#include <lumr/problems/papers/published_formaggia_sala.hpp>
#include <lumr/solvers/algebraic/approximate_schur.hpp>
#include <lumr/solvers/krylov/gmresr.hpp>

namespace lumr::cli {
namespace {

void add_rows(const sala::Row& row, const std::string& instance, bool small, Sheet& sheet) {
    const SimplexPoisson model(3, row.side);
    const SplitMatrix slices =
        SplitMatrix::from_whole({{}, Subdomains::boxes(model.points, {1, 1, row.slices})}, model.matrix);
    const std::vector<double> load = picked(model.load, slices.split.names);
    const auto iterations = [&](const Operator& preconditioner) {
        return iterations_to(1e-5, 500, load, [&](Array& x, Monitor& monitor) {
            return gmresr(slices.split.space, slices.rows, preconditioner, load, x, monitor);
        });
    };
    // An overlap of one element shares no unknown.
    for (const int layers : {0, 1}) {
        const OverlappingSolves schwarz(slices, {layers, Combination::restricted, InteriorSolver::ilu});
        sheet.add_row(count_row({"Sala", "1", instance, fmt::format("sw{}", layers + 1)}, row.schwarz[layers],
                                iterations(schwarz)));
    }
    for (std::size_t k = 0; k < (small ? 1 : row.asc.size()); ++k) {
        const int steps = sala::inner_iterations[k];
        const Options options{.interior = InteriorSolver::ilu, .subdomains = {.inner_iterations = steps}};
        const ApproximateSchur asc({slices, options}, ApproximateSchur::Inner::plain);
        sheet.add_row(count_row({"Sala", "1", instance, fmt::format("ASC-{}", steps)}, row.asc[k], iterations(asc)));
    }
}

}  // namespace

Sheet compare_sala(bool small, const CaseProgress& progress) {
    Sheet sheet;
    for (const sala::Row& row : sala::table_1) {
        const auto instance = fmt::format("{}^3, {} slices", row.side, row.slices);
        progress(fmt::format("Sala, Table 1: {}", instance));
        add_rows(row, instance, small, sheet);
        if (small) break;
    }
    return sheet;
}

}  // namespace lumr::cli
