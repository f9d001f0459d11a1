#include <lumr/io/reports/flow_report.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <nlohmann/json.hpp>

#include <lumr/io/files/words.hpp>
#include <lumr/io/reports/json.hpp>
#include <lumr/io/reports/table.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

double highest_mach(const euler::SteadyFlow& flow) {
    return std::ranges::max(flow.gas, {}, &euler::Gas::mach).mach();
}

int order_number(euler::Order order) {
    return order == euler::Order::first ? 1 : 2;
}

std::string so_many(std::int64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace

std::string to_json(const FlowReport& report) {
    const auto& [mach, alpha, up] = report.equations.stream();
    const euler::SteadyFlow& flow = report.flow;
    nlohmann::ordered_json json;
    json["mesh"] = report.name;
    json["dimension"] = report.mesh.dimension;
    json["points"] = report.mesh.points.size();
    json["unknowns"] = report.mesh.points.size() * report.equations.components();
    for (std::size_t k = 0; k < report.mesh.markers.size(); ++k)
        json["markers"][report.mesh.markers[k].name] = name_of(report.equations.kinds()[k]);
    json["mach"] = mach;
    json["alpha"] = alpha;
    json["up"] = std::string(1, axis_letters[up]);
    json["order"] = order_number(report.order);
    json["method"] = name_of(report.method);
    json["parts"] = report.parts;
    json["converged"] = flow.converged();
    json["reason"] = name_of(flow.reason);
    json["steps"] = flow.steps.size();
    json["iterations"] = flow.iterations();
    json["residual"] = flow.residual;
    json["lift"] = report.forces.lift;
    json["drag"] = report.forces.drag;
    json["reference_area"] = report.reference_area;
    json["max_mach"] = highest_mach(flow);
    json["seconds"] = json_of(report.seconds);
    json["threads"] = report.threads;
    json["ranks"] = report.ranks;
    json["peak_mb"] = report.peak_mb;
    json["warnings"] = flow.warnings;
    json["history"] = nlohmann::ordered_json::array();
    for (const auto& [cfl, iterations, taken, residual] : flow.steps)
        json["history"].push_back({{"cfl", cfl}, {"iterations", iterations}, {"taken", taken}, {"residual", residual}});
    return json_text(json);
}

std::string summary(const FlowReport& report) {
    const SimplexMesh& mesh = report.mesh;
    const auto& [mach, alpha, up] = report.equations.stream();
    const euler::SteadyFlow& flow = report.flow;
    const auto& [assemble, setup, solve, output] = report.seconds;
    std::vector<std::string> markers;
    for (std::size_t k = 0; k < mesh.markers.size(); ++k)
        markers.push_back(
            fmt::format("{} ({})", printable(mesh.markers[k].name), name_of(report.equations.kinds()[k])));

    Table table({{"", Table::Align::left}, {"", Table::Align::left}});
    table.add_row({"mesh", fmt::format("{}: {} points, {} {}", printable(report.name), mesh.points.size(),
                                       mesh.cells.size(), mesh.dimension == 2 ? "triangles" : "tetrahedra")});
    table.add_row({"markers", fmt::format("{}", fmt::join(markers, ", "))});
    table.add_row(
        {"free stream", fmt::format("Mach {}, at {} degrees from x towards {}", mach, alpha, axis_letters[up])});
    table.add_row({"method", fmt::format("{} on {}, Roe's scheme of order {}", name_of(report.method),
                                         so_many(report.parts, "subdomain"), order_number(report.order))});
    table.add_row({"outcome", fmt::format("{} ({}) after {} and {}, residual {:.2e}",
                                          flow.converged() ? "converged" : "NOT CONVERGED", name_of(flow.reason),
                                          so_many(std::ssize(flow.steps), "step"),
                                          so_many(flow.iterations(), "iteration"), flow.residual)});
    table.add_row({});
    table.add_row({"lift", fmt::format("{:.5f}", std::abs(report.forces.lift) < 5e-6 ? 0 : report.forces.lift)});
    table.add_row({"drag", fmt::format("{:.5f}", report.forces.drag)});
    table.add_row({mesh.dimension == 2 ? "chord" : "area", fmt::format("{:.7g}", report.reference_area)});
    table.add_row({"max Mach", fmt::format("{:.4f}", highest_mach(flow))});
    table.add_row({});
    table.add_row({"seconds", fmt::format("{:.3f} (assemble {:.3f}, setup {:.3f}, solve {:.3f}, output {:.3f})",
                                          assemble + setup + solve + output, assemble, setup, solve, output)});
    table.add_row({"ran on", fmt::format("{}, {}, {:.0f} MB", so_many(report.ranks, "rank"),
                                         so_many(report.threads, "thread"), report.peak_mb)});
    return table.text();
}

}  // namespace lumr
