#include <lumr/io/results/stored_report.hpp>

#include <cstdint>
#include <string>
#include <vector>

#include <fmt/format.h>

#include <lumr/core/error.hpp>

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
    if (const auto& balance = report.balance) {
        file.write("report/balance", std::vector{balance->sources, balance->outflow, balance->absorbed});
    }
    file.write_strings("report/notes", report.notes);
    file.write_strings("report/warnings", report.warnings);
    const Seconds& seconds = report.seconds;
    file.write("report/seconds", std::vector{seconds.assemble, seconds.setup, seconds.solve, seconds.output});
    file.write_scalar("report/threads", report.threads);
    file.write_scalar("report/ranks", report.ranks);
    file.write_scalar("report/imbalance", report.imbalance);
    file.write_string("report/simd", report.simd);

    std::vector<std::string> names;
    std::vector<double> values;
    for (const auto& [name, value] : report.outflow) {
        names.push_back(name);
        values.push_back(value);
    }
    file.write_strings("report/outflow/names", names);
    file.write("report/outflow/values", values);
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
    if (file.has("report/balance")) {
        const auto balance = file.read<double>("report/balance", {3});
        report.balance = Balance{balance[0], balance[1], balance[2]};
    }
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
