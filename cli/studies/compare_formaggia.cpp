// Tables 4.2 and 4.4 of Formaggia, Sala and Saleri: Poisson's equation on 180 x 180 squares.
#include <fmt/format.h>

#include <lumr/cli/studies/compare.hpp>
#include <lumr/cli/studies/compare_rows.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/problems/fem/simplex_poisson.hpp>
#include <lumr/problems/papers/published_formaggia_sala.hpp>
#include <lumr/solvers/methods/method_table.hpp>

namespace lumr::cli {
namespace {

struct Line {
    std::string table;
    std::string method;
    Options options;
    formaggia::Counts published;
};

/// The paper's minimal overlap is one layer of elements, so the subdomains share no unknown.
Options schwarz(Method method, bool coarse_grid = false, int aggregates = 1) {
    return {.method = method,
            .restart = 60,
            .subdomains = {.overlap = 0, .coarse_grid = coarse_grid, .aggregates = aggregates}};
}

std::vector<Line> lines() {
    std::vector<Line> all{{"4.2", "P_S", schwarz(Method::schwarz), formaggia::no_coarse_space},
                          {"4.2", "P_C", schwarz(Method::schwarz, true), formaggia::coarse_grid},
                          {"4.2", "ACM,1", schwarz(Method::acm1), formaggia::acm1},
                          {"4.2", "ACM,2", schwarz(Method::acm2), formaggia::acm2}};
    for (const auto& [steps, fill, counts] : formaggia::asc) {
        const Options options{.method = Method::asc,
                              .fill = fill,
                              .interior = InteriorSolver::ilu,
                              .subdomains = {.inner_iterations = steps}};
        all.push_back({"4.2", fmt::format("ASC-{}-ilu{}", steps, fill), options, counts});
    }
    for (const auto& [aggregates, counts] : formaggia::aggregated) {
        all.push_back(
            {"4.4", fmt::format("ACM,2, {} aggregates", aggregates), schwarz(Method::acm2, false, aggregates), counts});
    }
    return all;
}

IterationCount iterations(const SimplexPoisson& model, int boxes, const Options& options) {
    const SplitMatrix matrix =
        SplitMatrix::from_whole({{}, Subdomains::boxes(model.points, {boxes, boxes, 1})}, model.matrix);
    const std::vector<double> load = picked(model.load, matrix.split.names);
    const auto solver = method_row(options).on_matrix({matrix, options});
    return iterations_to(1e-6, options.max_iterations, load,
                         [&](Array& x, Monitor& monitor) { return solver->solve(load, x, monitor); });
}

}  // namespace

Sheet compare_formaggia(bool small, const CaseProgress& progress) {
    const SimplexPoisson model(2, 179);
    const std::size_t columns = formaggia::boxes_per_side.size();
    Sheet sheet;
    for (const Line& line : lines()) {
        if (small && (line.table != "4.2" || line.options.method == Method::asc)) continue;
        for (std::size_t column = small ? columns - 1 : 0; column < columns; ++column) {
            if (line.published[column] == 0) continue;
            const int boxes = formaggia::boxes_per_side[column];
            const auto instance = fmt::format("M = {}", boxes * boxes);
            progress(fmt::format("Formaggia, Table {}: {}, {}", line.table, line.method, instance));
            sheet.add_row(count_row({"Formaggia", line.table, instance, line.method}, line.published[column],
                                    iterations(model, boxes, line.options)));
        }
    }
    return sheet;
}

}  // namespace lumr::cli
