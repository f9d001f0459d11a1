#include <lumr/io/reports/report.hpp>

#include <nlohmann/json.hpp>

#include <lumr/io/reports/adapt_report.hpp>
#include <lumr/io/reports/json.hpp>
#include <lumr/io/reports/sheet.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

using Json = nlohmann::ordered_json;

Json object_of(const FieldSummary& field) {
    return {{"file", field.file.string()},
            {"read_as", field.read_as},
            {"shape", field.shape},
            {"extent", field.extent},
            {"min", field.min},
            {"max", field.max},
            {"nodata_cells", field.nodata_cells}};
}

Json object_of(const Probe& probe, int dimension) {
    Json json;
    for (int axis = 0; axis < dimension; ++axis) json[std::string(1, axis_letters[axis])] = probe.point[axis];
    json["u"] = probe.u;
    return json;
}

Json object_of(const std::vector<Outflow>& outflows) {
    Json json = Json::object();
    for (const auto& [name, value] : outflows) json[name] = value;
    return json;
}

Json object_of(const Balance& balance, bool is_transient) {
    Json json{{"sources", balance.sources}, {"outflow", balance.outflow}, {"absorbed", balance.absorbed}};
    if (is_transient) json["stored"] = balance.stored;
    json["mismatch"] = balance.mismatch();
    return json;
}

Json times_of(const Evolution& evolution, int dimension) {
    Json times = Json::array();
    for (const Output& output : evolution.times) {
        Json probes = Json::array();
        for (std::size_t p = 0; p < output.probes.size(); ++p)
            probes.push_back(object_of(Probe{evolution.probes.at(p), output.probes[p]}, dimension));
        times.push_back({{"t", output.t},
                         {"probes", probes},
                         {"outflow", object_of(output.outflow)},
                         {"min", output.min},
                         {"max", output.max},
                         {"integral", output.integral}});
    }
    return times;
}

Json object_of(const RunReport& run) {
    const Report& report = run.solve;
    Json json;
    json["problem"] = run.problem;
    json["title"] = run.title;
    json["method"] = report.method;
    json["solver_used"] = report.solver_used;
    json["scheme"] = report.scheme;
    json["tiles"] = std::vector(run.tiles.begin(), run.tiles.begin() + run.dimension);
    json["cells"] = std::vector(run.cells.begin(), run.cells.begin() + run.dimension);
    json["fields"] = Json::object();
    for (const FieldSummary& field : run.fields) json["fields"][field.name] = object_of(field);
    json["converged"] = report.converged();
    json["reason"] = name_of(report.reason);
    json["unknowns"] = report.unknowns;
    json["iterations"] = report.iterations;
    if (run.published_iterations) json["published_iterations"] = *run.published_iterations;
    if (report.newton_iterations) json["newton_iterations"] = *report.newton_iterations;
    if (const auto& evolution = report.evolution) {
        json["t"] = evolution->t;
        json["steps"] = evolution->steps;
        json["rejected_steps"] = evolution->rejected_steps;
        json["set_ups"] = evolution->set_ups;
    }
    json["residual"] = report.residual;
    if (report.error_max) json["error_max"] = *report.error_max;
    json["min"] = report.min;
    json["max"] = report.max;
    json["integral"] = report.integral;
    json["probes"] = Json::array();
    for (const Probe& probe : run.probes) json["probes"].push_back(object_of(probe, run.dimension));
    json["outflow"] = object_of(report.outflow);
    if (report.balance) json["balance"] = object_of(*report.balance, report.evolution.has_value());
    if (const auto& evolution = report.evolution) {
        if (report.balance) json["totals"] = object_of(evolution->totals, /*is_transient=*/true);
        json["times"] = times_of(*evolution, run.dimension);
    }
    json["seconds"] = json_of(report.seconds);
    json["threads"] = report.threads;
    json["ranks"] = report.ranks;
    json["imbalance"] = report.imbalance;
    json["simd"] = report.simd;
    json["peak_mb"] = run.peak_mb;
    json["notes"] = report.notes;
    json["warnings"] = report.warnings;
    for (const FieldSummary& field : run.fields) {
        for (const std::string& warning : field.warnings) json["warnings"].push_back(warning);
    }
    for (const std::string& warning : run.file_warnings) json["warnings"].push_back(warning);
    if (report.condition) json["condition"] = *report.condition;
    json["history"] = report.history;
    if (!report.newton_history.empty()) json["newton_history"] = report.newton_history;
    if (!run.on_tiles) {
        for (const char* key : {"tiles", "cells", "fields", "integral", "probes", "outflow"}) json.erase(key);
    }
    return json;
}

}  // namespace

std::string to_json(const RunReport& run) {
    return json_text(object_of(run));
}

std::string to_json(std::span<const RunReport> runs) {
    Json array = Json::array();
    for (const RunReport& run : runs) array.push_back(object_of(run));
    return json_text(array);
}

std::string to_json(const RunReport& run, const AdaptGoal& goal, const Adaptation& adaptation) {
    const auto or_null = [](std::optional<double> value) { return value ? Json(*value) : Json(); };
    Json json = object_of(run);
    if (run.solve.converged() && !adaptation.met()) {
        json["converged"] = false;
        json["reason"] = std::string("adapt-").append(name_of(adaptation.stop));
    }
    Json& adapt = json["adapt"];
    adapt["target"] = goal.error;
    adapt["estimate"] = or_null(adaptation.estimate());
    adapt["stop"] = name_of(adaptation.stop);
    adapt["budget"] = {{"unknowns", goal.max_unknowns}, {"level", goal.max_level}, {"steps", goal.max_steps}};
    for (const auto& [unknowns, level, estimate] : adaptation.steps) {
        adapt["steps"].push_back({{"unknowns", unknowns}, {"level", level}, {"estimate", or_null(estimate)}});
    }
    const std::vector<std::string> maps = adaptation.solution.tessellation().maps();
    adapt["map"] = run.dimension == 3 ? Json(maps) : Json(maps.front());
    const Tessellation& map = adaptation.solution.tessellation();
    for (int axis = 0; axis < map.dimension(); ++axis) {
        adapt[std::string(1, axis_letters[axis])] = map.lines(axis);
        adapt["cells"].push_back(map.cell_counts()[axis]);
    }
    return json_text(json);
}

std::string Sheet::json() const {
    Json array = Json::array();
    for (const Row& row : rows_) {
        Json& object = array.emplace_back(Json::object());
        for (const Cell& cell : row) std::visit([&](const auto& value) { object[cell.key] = value; }, cell.value);
    }
    return json_text(array);
}

}  // namespace lumr
