// lumr study table: the tables of Gropp & Keyes, recomputed beside the published figures.
#include <fmt/format.h>
#include <algorithm>

#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/run_files.hpp>
#include <lumr/cli/studies/experiments.hpp>
#include <lumr/core/error.hpp>
#include <lumr/io/reports/table.hpp>
#include <lumr/problems/papers/agreement.hpp>
#include <lumr/problems/papers/published.hpp>

namespace lumr::cli {
namespace {

constexpr auto legend =
    R"(* differs: unknowns at all, iterations by more than 2, errors by more than 1 %.
~ differs in shape: a time by more than a factor of 2, after its column is scaled to the paper's machine.
- did not converge.  NA: the paper could not make the run.
)";

struct Recomputed {
    int number;
    PublishedTable table;
    std::vector<double> values;
    std::vector<Verdict> verdicts;
};

std::vector<int> table_numbers(const std::vector<std::string>& names) {
    std::vector<int> numbers;
    for (const std::string& name : names) {
        const std::size_t before = numbers.size();
        for (int number = 1; number <= published_table_count; ++number) {
            if (name == "all" || name == std::to_string(number)) numbers.push_back(number);
        }
        if (numbers.size() == before) {
            throw InputError(
                fmt::format("there is no table '{}'; name one from 1 to {}, or all", name, published_table_count));
        }
    }
    return numbers;
}

std::string spelled(const Figure& figure, std::optional<double> value) {
    if (!value) return "NA";
    if (*value == unconverged) return "-";
    if (figure.divisor) return fmt::format("{:.2f}", *value);
    if (figure.quantity == Quantity::error) return fmt::format("{:.2e}", *value);
    if (figure.quantity == Quantity::seconds && *value < 100) return fmt::format("{:.{}g}", *value, *value < 1 ? 2 : 3);
    return fmt::format("{:.0f}", *value);
}

char mark(const Figure& figure, Verdict verdict) {
    if (verdict != Verdict::differs) return ' ';
    return figure.quantity == Quantity::seconds ? '~' : '*';
}

/// In the order of their first appearance.
std::vector<std::string> distinct(const std::vector<Figure>& figures, std::string Figure::*label) {
    std::vector<std::string> labels;
    for (const Figure& figure : figures) {
        if (std::ranges::find(labels, figure.*label) == labels.end()) labels.push_back(figure.*label);
    }
    return labels;
}

/// The paper's layout, with each of its rows under the recomputed one.
std::string grid_of(const Recomputed& result) {
    const auto& figures = result.table.figures;
    const auto columns = distinct(figures, &Figure::column);
    std::vector<Table::Column> headings{{result.table.row_heading, Table::Align::left}, {"from", Table::Align::left}};
    for (const auto& column : columns) headings.push_back({column + ' '});

    Table grid(headings);
    for (const auto& row : distinct(figures, &Figure::row)) {
        std::vector<std::string> ours{row, "lumr"};
        std::vector<std::string> theirs{"", "paper"};
        ours.resize(headings.size());
        theirs.resize(headings.size());
        for (std::size_t i = 0; i < figures.size(); ++i) {
            if (figures[i].row != row) continue;
            const auto column = 2 + (std::ranges::find(columns, figures[i].column) - columns.begin());
            ours[column] = spelled(figures[i], result.values[i]) + mark(figures[i], result.verdicts[i]);
            theirs[column] = spelled(figures[i], figures[i].published) + ' ';
        }
        grid.add_row(ours);
        grid.add_row(theirs);
    }
    return grid.text();
}

/// How many of the times, or of the other figures, agree; nothing if the table has none.
std::string tally(const Recomputed& result, bool times) {
    int compared = 0;
    int agreeing = 0;
    for (std::size_t i = 0; i < result.verdicts.size(); ++i) {
        if ((result.table.figures[i].quantity == Quantity::seconds) != times) continue;
        compared += result.verdicts[i] != Verdict::unpublished;
        agreeing += result.verdicts[i] == Verdict::agrees;
    }
    if (compared == 0) return {};
    return fmt::format("{} of {} {}.\n", agreeing, compared, times ? "times agree in shape" : "figures agree");
}

void add_rows(const Recomputed& result, Sheet& sheet) {
    for (std::size_t i = 0; i < result.values.size(); ++i) {
        const Figure& figure = result.table.figures[i];
        const auto number = [&](std::optional<double> value) -> Sheet::Value {
            if (!value || *value == unconverged) return {};
            const bool whole = figure.quantity == Quantity::unknowns || figure.quantity == Quantity::iterations;
            return whole ? Sheet::Value(static_cast<std::int64_t>(*value)) : Sheet::Value(*value);
        };
        sheet.add_row({{"table", result.number},
                       {"row", figure.row},
                       {"column", figure.column},
                       {"problem", figure.run.builtin()},
                       {"quantity", fmt::format("{}{}", name_of(figure.quantity), figure.divisor ? "-ratio" : "")},
                       {"computed", number(result.values[i])},
                       {"published", number(figure.published)},
                       {"verdict", std::string(name_of(result.verdicts[i]))}});
    }
}

}  // namespace

ExitStatus study_table(const StudyTableArguments& arguments) {
    const std::vector<int> numbers = table_numbers(arguments.tables);
    Experiments experiments(arguments.flags);
    RunFiles().add_output("--csv", arguments.output.csv);

    Sheet sheet;
    for (const int number : numbers) {
        Recomputed result{number, published_table(number), {}, {}};
        result.values = experiments.compute(result.table.figures, fmt::format("Table {}", number));
        result.verdicts = judge(result.table.figures, result.values);
        arguments.output.show(fmt::format("Table {}. {}\n\n{}\n{}{}\n", number, result.table.title, grid_of(result),
                                          tally(result, /*times=*/false), tally(result, /*times=*/true)));
        add_rows(result, sheet);
    }
    arguments.output.show(legend);
    arguments.output.write(sheet);
    return ExitStatus::success;
}

}  // namespace lumr::cli
