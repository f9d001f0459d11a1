#include <lumr/problems/papers/published.hpp>

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/problems/papers/published_tables.hpp>

namespace lumr {
namespace {

bool are_the_papers(const Options& options) {
    return options.method == Method::gropp_keyes && options.scheme.value_or(Scheme::phantom) == Scheme::phantom &&
           options.convection.value_or(Convection::upwind) == Convection::upwind &&
           options.interface == InterfaceSolver::tangential && options.interior == InteriorSolver::exact &&
           options.form == Form::triangular && options.tolerance == published_tolerance && options.restart == 0;
}

}  // namespace

PublishedTable published_table(int number) {
    using namespace gropp_keyes_1989;
    constexpr std::array<PublishedTable (*)(), published_table_count> tables{
        table_1, table_2,  table_3,  table_4,  table_5,  table_6,  table_7,  table_8,
        table_9, table_10, table_11, table_12, table_13, table_14, table_15, table_16};
    if (number < 1 || number > published_table_count) {
        throw InputError(fmt::format("the paper has Tables 1 to {}, and no Table {}", published_table_count, number));
    }
    return tables[number - 1]();
}

std::optional<int> published_iterations(std::string_view problem, const Tessellation& tessellation,
                                        const Options& options) {
    if (!are_the_papers(options) || tessellation.dimension() != 2 || tessellation.finest_level() > 0)
        return std::nullopt;
    const Counts tiles(tessellation.columns(), tessellation.rows());
    for (const int number : {1, 9, 10}) {
        for (const Figure& figure : published_table(number).figures) {
            const Experiment& run = figure.run;
            if (figure.quantity == Quantity::iterations && run.builtin() == problem && run.tiles == tiles &&
                run.cells == tessellation.cells()) {
                return static_cast<int>(figure.published.value());
            }
        }
    }
    return std::nullopt;
}

}  // namespace lumr
