#include <lumr/io/results/stored_report.hpp>

#include <cstdint>
#include <string>
#include <vector>

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/io/results/stored_series.hpp>

namespace lumr {
namespace {

using hdf5::File;

template <class Integer>
Integer read_count(const File& file, const std::string& name) {
    const auto count = file.read_scalar<Integer>(name);
    if (count < 0) throw InputError(fmt::format("/{} is negative", name));
    return count;
}

std::optional<double> read_if_there(const File& file, const std::string& name) {
    return file.has(name) ? std::optional(file.read_scalar<double>(name)) : std::nullopt;
}

StopReason read_reason(const File& file) {
    const auto reason = from_name<StopReason>(file.read_string("report/reason"));
    if (!reason) throw InputError("/report/reason is not one that this version knows");
    if (file.read_scalar<int>("report/converged") != static_cast<int>(is_converged(*reason))) {
        throw InputError("/report/converged contradicts /report/reason");
    }
    return *reason;
}

std::vector<std::string> outflow_names(const Report& report) {
    std::vector<std::string> names;
    for (const Outflow& outflow : report.outflow) names.push_back(outflow.name);
    return names;
}

/// Only a transient one has the term `stored`.
void write_balance(File& file, const std::string& name, const Balance& balance, bool is_transient) {
    std::vector terms{balance.sources, balance.outflow, balance.absorbed};
    if (is_transient) terms.push_back(balance.stored);
    file.write(name, terms);
}

Balance read_balance(const File& file, const std::string& name, bool is_transient) {
    const auto terms = file.read<double>(name, {is_transient ? 4U : 3U});
    return {terms[0], terms[1], terms[2], is_transient ? terms[3] : 0};
}

void write_evolution(File& file, const Evolution& evolution) {
    file.write_scalar("report/t", evolution.t);
    file.write_scalar("report/steps", evolution.steps);
    file.write_scalar("report/rejected_steps", evolution.rejected_steps);
    file.write_scalar("report/set_ups", evolution.set_ups);
    write_balance(file, "report/totals", evolution.totals, /*is_transient=*/true);
    write_series(file, evolution);
}

Evolution read_evolution(const File& file) {
    Evolution evolution{.t = file.read_scalar<double>("report/t"),
                        .steps = read_count<std::int64_t>(file, "report/steps"),
                        .rejected_steps = read_count<std::int64_t>(file, "report/rejected_steps"),
                        .set_ups = read_count<std::int64_t>(file, "report/set_ups"),
                        .totals = read_balance(file, "report/totals", /*is_transient=*/true)};
    read_series(file, evolution);
    return evolution;
}

}  // namespace

void write_report(File& file, const Report& report) {
    file.write_string("report/method", report.method);
    file.write_string("report/solver_used", report.solver_used);
    file.write_string("report/scheme", report.scheme);
    file.write_scalar<int>("report/converged", report.converged());
    file.write_string("report/reason", std::string(name_of(report.reason)));
    file.write_scalar("report/unknowns", report.unknowns);
    file.write_scalar("report/iterations", report.iterations);
    file.write_scalar("report/residual", report.residual);
    file.write("report/history", report.history);
    if (report.condition) file.write_scalar("report/condition", *report.condition);
    if (report.error_max) file.write_scalar("report/error_max", *report.error_max);
    if (report.error_estimate) file.write_scalar("report/error_estimate", *report.error_estimate);
    file.write_scalar("report/min", report.min);
    file.write_scalar("report/max", report.max);
    file.write_scalar("report/integral", report.integral);
    if (report.balance) write_balance(file, "report/balance", *report.balance, report.evolution.has_value());
    if (report.evolution) write_evolution(file, *report.evolution);
    if (report.newton_iterations) file.write_scalar("report/newton_iterations", *report.newton_iterations);
    if (!report.newton_history.empty()) file.write("report/newton_history", report.newton_history);
    file.write_strings("report/notes", report.notes);
    file.write_strings("report/warnings", report.warnings);
    const Seconds& seconds = report.seconds;
    file.write("report/seconds", std::vector{seconds.assemble, seconds.setup, seconds.solve, seconds.output});
    file.write_scalar("report/threads", report.threads);
    file.write_scalar("report/ranks", report.ranks);
    file.write_scalar("report/imbalance", report.imbalance);
    file.write_string("report/simd", report.simd);

    std::vector<double> values;
    for (const Outflow& outflow : report.outflow) values.push_back(outflow.value);
    file.write_strings("report/outflow/names", outflow_names(report));
    file.write("report/outflow/values", values);
}

std::uint64_t report_bytes(const Report& report) {
    const std::uint64_t numbers = report.history.size() + report.newton_history.size() + report.outflow.size();
    return numbers * sizeof(double) + hdf5::bytes_of(report.warnings) + hdf5::bytes_of(report.notes) +
           hdf5::bytes_of(outflow_names(report)) + (report.evolution ? series_bytes(*report.evolution) : 0);
}

Report read_report(const File& file) {
    Report report;
    report.method = file.read_string("report/method");
    if (file.has("report/solver_used")) report.solver_used = file.read_string("report/solver_used");
    report.scheme = file.read_string("report/scheme");
    report.reason = read_reason(file);
    report.unknowns = read_count<std::int64_t>(file, "report/unknowns");
    report.iterations = read_count<int>(file, "report/iterations");
    report.residual = file.read_scalar<double>("report/residual");
    report.history = file.read<double>("report/history");
    report.condition = read_if_there(file, "report/condition");
    report.error_max = read_if_there(file, "report/error_max");
    report.error_estimate = read_if_there(file, "report/error_estimate");
    report.min = file.read_scalar<double>("report/min");
    report.max = file.read_scalar<double>("report/max");
    report.integral = file.read_scalar<double>("report/integral");
    if (file.has("report/t")) report.evolution = read_evolution(file);
    if (file.has("report/balance")) report.balance = read_balance(file, "report/balance", report.evolution.has_value());
    if (file.has("report/newton_iterations"))
        report.newton_iterations = read_count<int>(file, "report/newton_iterations");
    if (file.has("report/newton_history")) report.newton_history = file.read<double>("report/newton_history");
    report.notes = file.read_strings("report/notes");
    report.warnings = file.read_strings("report/warnings");
    const auto seconds = file.read<double>("report/seconds", {4});
    report.seconds = {seconds[0], seconds[1], seconds[2], seconds[3]};
    report.threads = read_count<int>(file, "report/threads");
    report.ranks = read_count<int>(file, "report/ranks");
    report.imbalance = file.read_scalar<double>("report/imbalance");
    report.simd = file.read_string("report/simd");

    const auto names = file.read_strings("report/outflow/names");
    const auto values = file.read<double>("report/outflow/values", {names.size()});
    for (std::size_t i = 0; i < names.size(); ++i) report.outflow.push_back({names[i], values[i]});
    return report;
}

}  // namespace lumr
