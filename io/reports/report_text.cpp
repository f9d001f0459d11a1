#include <lumr/io/reports/report.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <lumr/io/fields/field_placement.hpp>
#include <lumr/io/reports/table.hpp>
#include <lumr/io/reports/time_series.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

constexpr auto left = Table::Align::left;

std::string counted(std::int64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

double total(const Seconds& seconds) {
    return seconds.assemble + seconds.setup + seconds.solve + seconds.output;
}

std::string outcome(const Report& report) {
    return fmt::format("{} ({})", report.converged() ? "converged" : "NOT CONVERGED", name_of(report.reason));
}

std::string equation(const Balance& balance) {
    const auto term = [](std::string_view name, double value) {
        return value == 0 ? "" : fmt::format(" + {} {:.7g}", name, value);
    };
    return fmt::format("sources {:.7g} = outflow {:.7g}{}{} (mismatch {:.1e})", balance.sources, balance.outflow,
                       term("absorbed", balance.absorbed), term("stored", balance.stored), balance.mismatch());
}

std::string iterations(const Report& report) {
    if (!report.newton_iterations) return counted(report.iterations, "iteration");
    return fmt::format("{} and {}", counted(*report.newton_iterations, "Newton iteration"),
                       counted(report.iterations, "linear iteration"));
}

std::string steps(const Evolution& evolution) {
    return fmt::format("t = {:.7g} after {} ({} rejected, {})", evolution.t, counted(evolution.steps, "step"),
                       evolution.rejected_steps, counted(evolution.set_ups, "set-up"));
}

/// Whether there is an output time besides the one that the other figures are of.
bool has_series(const Evolution& evolution) {
    return !evolution.times.empty() && evolution.times.front().t != evolution.t;
}

std::string ranks(const Report& report) {
    const std::string count = counted(report.ranks, "rank");
    return report.ranks == 1 ? count : fmt::format("{} (imbalance {:.2f})", count, report.imbalance);
}

std::string description(const FieldSummary& field) {
    const std::string gaps = field.nodata_cells == 0 ? "" : fmt::format(", {} without data", field.nodata_cells);
    return fmt::format("{} cells on {}, from {:.7g} to {:.7g}{} ({})", fmt::join(field.shape, "x"),
                       extent_in_words(field), field.min, field.max, gaps, field.read_as);
}

}  // namespace

std::string summary(const RunReport& run) {
    const Report& report = run.solve;
    const Seconds& seconds = report.seconds;
    Table table({{"", left}, {"", left}});
    table.add_row({"problem", run.title.empty() ? run.problem : fmt::format("{}: {}", run.problem, run.title)});
    if (!run.on_tiles) table.add_row({"matrix", counted(report.unknowns, "unknown")});
    if (run.on_tiles)
        table.add_row(
            {"grid", fmt::format("{} tile{}, {} cells each at level 0, {}", in_words(run.tiles, run.dimension, "x"),
                                 run.dimension == 1 && run.tiles[0] == 1 ? "" : "s",
                                 in_words(run.cells, run.dimension, "x"), counted(report.unknowns, "unknown"))});
    for (const FieldSummary& field : run.fields) table.add_row({"field " + field.name, description(field)});
    const bool has_chosen = !report.solver_used.empty() && report.solver_used != report.method;
    const std::string method = has_chosen ? fmt::format("{} ({})", report.method, report.solver_used) : report.method;
    table.add_row({"method", run.on_tiles ? fmt::format("{}, {} scheme", method, report.scheme) : method});
    table.add_row(
        {"outcome", fmt::format("{} after {}, residual {:.2e}", outcome(report), iterations(report), report.residual)});
    if (report.evolution) table.add_row({"time", steps(*report.evolution)});
    table.add_row({});
    if (report.error_max) table.add_row({"max error", fmt::format("{:.3e}", *report.error_max)});
    table.add_row({"min u", fmt::format("{:.7g}", report.min)});
    table.add_row({"max u", fmt::format("{:.7g}", report.max)});
    if (run.on_tiles) table.add_row({"integral of u", fmt::format("{:.7g}", report.integral)});
    for (const auto& [point, u] : run.probes) {
        table.add_row({"u" + in_words(point, run.dimension, 0), fmt::format("{:.7g}", u)});
    }
    for (const auto& [name, value] : report.outflow) table.add_row({"outflow, " + name, fmt::format("{:.7g}", value)});
    if (report.balance) table.add_row({"balance", equation(*report.balance)});
    if (report.balance && report.evolution) table.add_row({"since the start", equation(report.evolution->totals)});
    for (const auto& note : report.notes) table.add_row({"note", note});
    table.add_row({});
    table.add_row(
        {"seconds", fmt::format("{:.3f} (assemble {:.3f}, setup {:.3f}, solve {:.3f}, output {:.3f})", total(seconds),
                                seconds.assemble, seconds.setup, seconds.solve, seconds.output)});
    table.add_row({"ran on", fmt::format("{}, {}, {}, {:.0f} MB", ranks(report), counted(report.threads, "thread"),
                                         report.simd, run.peak_mb)});
    if (!report.evolution || !has_series(*report.evolution)) return table.text();
    return table.text() + '\n' + series_text(report, run.dimension);
}

std::string summary(std::span<const RunReport> runs) {
    Table table({{"problem", left},
                 {"tiles"},
                 {"cells"},
                 {"unknowns"},
                 {"iterations"},
                 {"published"},
                 {"residual"},
                 {"max error"},
                 {"seconds"},
                 {"title", left}});
    for (const RunReport& run : runs) {
        const Report& report = run.solve;
        table.add_row({run.problem, in_words(run.tiles, run.dimension, "x"), in_words(run.cells, run.dimension, "x"),
                       std::to_string(report.unknowns), std::to_string(report.iterations),
                       run.published_iterations ? std::to_string(*run.published_iterations) : "-",
                       fmt::format("{:.1e}", report.residual),
                       report.error_max ? fmt::format("{:.3e}", *report.error_max) : "-",
                       fmt::format("{:.3f}", total(report.seconds)), report.converged() ? run.title : outcome(report)});
    }
    return table.text();
}

}  // namespace lumr
