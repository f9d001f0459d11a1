// Tables I to IV of Vassilevski (2004): CG until the residual has fallen by 1e6.
#include <fmt/format.h>
#include <cmath>
#include <numbers>

#include <lumr/cli/studies/compare.hpp>
#include <lumr/cli/studies/compare_rows.hpp>
#include <lumr/core/algebra/spread_matrix.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/problems/fem/mesh_diffusion.hpp>
#include <lumr/problems/fem/simplex_diffusion.hpp>
#include <lumr/problems/meshes/cube_meshes.hpp>
#include <lumr/problems/meshes/refinement.hpp>
#include <lumr/problems/meshes/simplex_geometry.hpp>
#include <lumr/problems/papers/published_vassilevski.hpp>
#include <lumr/solvers/algebraic/hybrid.hpp>
#include <lumr/solvers/algebraic/overlapping_solves.hpp>
#include <lumr/solvers/krylov/cg.hpp>

namespace lumr::cli {
namespace {

class Trial {
public:
    Trial(const SparseMatrix& matrix, const std::vector<double>& load, const Subdomains& subdomains)
        : matrix_(SplitMatrix::from_whole({{}, subdomains}, matrix)), load_(picked(load, matrix_.split.names)) {}
    Trial(const SimplexDiffusion::System& system, std::array<int, 3> boxes)
        : Trial(system.locals.front().matrix, system.load, Subdomains::boxes(system.points, boxes)) {}

    [[nodiscard]] IterationCount additive() const {
        const OverlappingSolves blocks(matrix_, {});
        return iterations_to(1e-6, 300, load_, [&](auto& x, Monitor& monitor) {
            return cg(matrix_.split.space, matrix_.rows, blocks, load_, x, monitor);
        });
    }

    [[nodiscard]] IterationCount hybrid(int sweeps, InteriorSolver interior = InteriorSolver::exact) const {
        const Options options{.interior = interior, .subdomains = {.sweeps = sweeps, .relaxation = 1.5}};
        const auto solver = set_up_published_hybrid({matrix_, options});
        return iterations_to(1e-6, 300, load_,
                             [&](auto& x, Monitor& monitor) { return solver->solve(load_, x, monitor); });
    }

private:
    SplitMatrix matrix_;
    std::vector<double> load_;
};

/// A build without hypre has to make do with exact solves.
InteriorSolver multigrid() {
    return has_amg() ? InteriorSolver::amg : InteriorSolver::exact;
}

/// Here and in Table II, B2 is exact; the paper imitates that by many sweeps.
void add_table_i(Sheet& sheet, bool small, const CaseProgress& progress) {
    SimplexMesh mesh = cube_mesh(vassilevski::table_i.front().elements);
    for (const auto& row : std::span(vassilevski::table_i).first(small ? 2 : vassilevski::table_i.size())) {
        if (row.elements > std::ssize(mesh.cells)) mesh = refined(mesh);
        const std::string name = fmt::format("{} elements", row.elements);
        progress(fmt::format("Vassilevski, Table I, {}", name));
        const MeshDiffusion::System system = MeshDiffusion().assemble(mesh);
        std::vector<int> halves;
        for (const Position& point : system.points) halves.push_back(point[0] > 0.5 ? 1 : 0);
        const Trial trial(system.matrix, system.load, Subdomains::labelled(std::move(halves)));
        sheet.add_row(count_row({"Vassilevski", "I", name, "B1"}, row.additive, trial.additive()));
        sheet.add_row(count_row({"Vassilevski", "I", name, "B"}, row.hybrid, trial.hybrid(0)));
    }
}

std::string case_name(std::array<int, 3> boxes, int index) {
    return fmt::format("case {}, {} x {} x {}", index + 1, boxes[0], boxes[1], boxes[2]);
}

double cosines(Position at) {
    using std::numbers::pi;
    return (1 + 3 * pi * pi) * std::cos(pi * at[0]) * std::cos(pi * at[1]) * std::cos(pi * at[2]);
}

void add_table_ii(Sheet& sheet, const CaseProgress& progress) {
    const std::array<SimplexDiffusion, 2> cases{
        {{.cells = 64}, {.cells = 64, .reaction = 1, .source = cosines, .insulated = true}}};
    for (const auto& row : vassilevski::table_ii)
        for (int c = 0; c < 2; ++c) {
            const std::string name = case_name(row.boxes, c);
            progress(fmt::format("Vassilevski, Table II, {}", name));
            const Trial trial(cases[c].assemble(), row.boxes);
            sheet.add_row(count_row({"Vassilevski", "II", name, "B1"}, row.additive[c], trial.additive()));
            sheet.add_row(count_row({"Vassilevski", "II", name, "B"}, row.hybrid[c], trial.hybrid(0)));
        }
}

double checkerboard(Position at) {
    return ((at[0] > 0.5) != (at[1] > 0.5)) == (at[2] > 0.5) ? 1 : 1000;
}

double quasi_random(Position at) {
    return std::sin(1000 * at[0] + 3000 * at[1] + 5000 * at[2]) > 0 ? 1 : 1000;
}

void add_table_iii(Sheet& sheet, const vassilevski::TableIIIRow& row, const CaseProgress& progress) {
    const std::array<SimplexDiffusion, 3> cases{
        {{.cells = 32}, {.cells = 32, .rho = checkerboard}, {.cells = 32, .rho = quasi_random}}};
    for (int c = 0; c < 3; ++c) {
        const std::string name = case_name(row.boxes, c);
        progress(fmt::format("Vassilevski, Table III, {}", name));
        sheet.add_row(count_row({"Vassilevski", "III", name, "B"}, row.hybrid[c],
                                Trial(cases[c].assemble(), row.boxes).hybrid(3, multigrid())));
    }
}

void add_table_iv(Sheet& sheet, const vassilevski::TableIVRow& row, const CaseProgress& progress) {
    const std::string name = fmt::format("{} elements", row.elements);
    progress(fmt::format("Vassilevski, Table IV, {}", name));
    const MeshDiffusion problem{.source = [](Position at) { return 1 / distance_between(at, {0.5, 0.5, 0.5}); }};
    const MeshDiffusion::System system = problem.assemble(notched_cube_mesh(row.elements));
    const Trial trial(system.matrix, system.load, Subdomains::by_graph(system.matrix, 4));
    sheet.add_row(count_row({"Vassilevski", "IV", name, "B"}, row.hybrid, trial.hybrid(4, multigrid())));
}

}  // namespace

Sheet compare_vassilevski(bool small, const CaseProgress& progress) {
    Sheet sheet;
    add_table_i(sheet, small, progress);
    if (!small) add_table_ii(sheet, progress);
    for (const auto& row : std::span(vassilevski::table_iii).last(small ? 1 : vassilevski::table_iii.size()))
        add_table_iii(sheet, row, progress);
    for (const auto& row : std::span(vassilevski::table_iv).first(small ? 1 : vassilevski::table_iv.size()))
        add_table_iv(sheet, row, progress);
    return sheet;
}

}  // namespace lumr::cli
