// lumr show: a built-in problem as a file to start from, or the list of them.
#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/console.hpp>
#include <lumr/io/reports/table.hpp>
#include <lumr/problems/builtin.hpp>

namespace lumr::cli {
namespace {

std::string list_of_problems() {
    Table table({{"name", Table::Align::left}, {"title", Table::Align::left}});
    for (const auto& problem : builtin_problems())
        table.add_row({std::string(problem.name), std::string(problem.title)});
    return table.text();
}

}  // namespace

ExitStatus show(const ShowArguments& arguments) {
    print_result(arguments.name ? std::string(require_builtin(*arguments.name)) : list_of_problems());
    return ExitStatus::success;
}

}  // namespace lumr::cli
