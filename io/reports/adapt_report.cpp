#include <lumr/io/reports/adapt_report.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <span>
#include <utility>

#include <lumr/io/reports/table.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

std::string table_of(const std::vector<AdaptStep>& steps) {
    Table table({{"step"}, {"unknowns"}, {"finest level"}, {"estimated error"}});
    for (std::size_t step = 0; step < steps.size(); ++step) {
        const auto& [unknowns, level, estimate] = steps[step];
        table.add_row({std::to_string(step), std::to_string(unknowns), std::to_string(level),
                       estimate ? fmt::format("{:.3e}", *estimate) : "-"});
    }
    return table.text();
}

/// With all the digits that it takes to read the same numbers back.
std::string tile_lines(const Tessellation& map, int axis) {
    constexpr std::size_t width = 100;
    std::string text;
    std::string row = fmt::format("{} = [{}", axis_letters[axis], map.lines(axis).front());
    for (const double line : std::span(map.lines(axis)).subspan(1)) {
        const std::string number = fmt::format(" {}", line);
        row += ',';
        if (row.size() + number.size() >= width) text += std::exchange(row, "    ") + '\n';
        row += number;
    }
    return text + row + "]\n";
}

std::string domain_lines(const Tessellation& map) {
    std::vector<std::string> pictures = map.maps();
    for (std::string& picture : pictures) picture = fmt::format("\"\"\"\n{}\"\"\"", picture);
    std::string lines;
    for (int axis = 0; axis < map.dimension(); ++axis) lines += tile_lines(map, axis);
    return fmt::format("# The final map, for [domain]\n{}tiles = [{}]\ncells = [{}]\nmap = {}\n", lines,
                       in_words(map.tile_counts(), map.dimension(), ", "),
                       in_words(map.cell_counts(), map.dimension(), ", "),
                       map.dimension() == 3 ? fmt::format("[{}]", fmt::join(pictures, ", ")) : pictures.front());
}

}  // namespace

std::string summary(const RunReport& run, const AdaptGoal& goal, const Adaptation& adaptation) {
    const std::string outcome = adaptation.met() ? "met" : fmt::format("NOT MET ({})", name_of(adaptation.stop));
    return fmt::format("{}\n{}\ntarget error {:g} {}; the budget was {} unknowns, level {}, {} steps\n\n{}",
                       summary(run), table_of(adaptation.steps), goal.error, outcome, goal.max_unknowns, goal.max_level,
                       goal.max_steps, domain_lines(adaptation.solution.tessellation()));
}

}  // namespace lumr
