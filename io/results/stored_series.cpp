#include <lumr/io/results/stored_series.hpp>

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include <lumr/core/error.hpp>
#include <lumr/tiles/axes.hpp>

namespace lumr {
namespace {

/// The figures of which each time has one.
constexpr std::array columns{std::pair("report/times/t", &Output::t), std::pair("report/times/min", &Output::min),
                             std::pair("report/times/max", &Output::max),
                             std::pair("report/times/integral", &Output::integral)};

std::vector<std::string> outflow_names(const Evolution& evolution) {
    std::vector<std::string> names;
    if (evolution.times.empty()) return names;
    for (const Outflow& outflow : evolution.times.front().outflow) names.push_back(outflow.name);
    return names;
}

}  // namespace

void write_series(hdf5::File& file, const Evolution& evolution) {
    const std::vector<std::string> names = outflow_names(evolution);
    std::vector<double> points;
    std::vector<double> probes;
    std::vector<double> outflows;
    for (const Position& point : evolution.probes) points.insert(points.end(), point.begin(), point.end());
    for (const Output& output : evolution.times) {
        if (output.probes.size() != evolution.probes.size() ||
            !std::ranges::equal(output.outflow, names, {}, &Outflow::name)) {
            throw InputError("a report can be stored only if all its times have the same probes and outflows");
        }
        probes.insert(probes.end(), output.probes.begin(), output.probes.end());
        for (const Outflow& outflow : output.outflow) outflows.push_back(outflow.value);
    }
    for (const auto& [name, figure] : columns) {
        std::vector<double> column;
        for (const Output& output : evolution.times) column.push_back(output.*figure);
        file.write(name, column);
    }
    file.write("report/times/probes/points", points, {evolution.probes.size(), max_axes});
    file.write("report/times/probes/values", probes, {evolution.times.size(), evolution.probes.size()});
    file.write_strings("report/times/outflow/names", names);
    file.write("report/times/outflow/values", outflows, {evolution.times.size(), names.size()});
}

std::uint64_t series_bytes(const Evolution& evolution) {
    const std::vector<std::string> names = outflow_names(evolution);
    const std::uint64_t row = columns.size() + evolution.probes.size() + names.size();
    return (evolution.times.size() * row + evolution.probes.size() * max_axes) * sizeof(double) + hdf5::bytes_of(names);
}

void read_series(const hdf5::File& file, Evolution& evolution) {
    const std::uint64_t count = file.length("report/times/t");
    const hdf5::Shape of_points = file.shape("report/times/probes/points");
    const std::uint64_t probe_count = of_points.empty() ? 0 : of_points.front();
    const auto points = file.read<double>("report/times/probes/points", {probe_count, max_axes});
    const auto probes = file.read<double>("report/times/probes/values", {count, probe_count});
    const auto names = file.read_strings("report/times/outflow/names");
    const auto outflows = file.read<double>("report/times/outflow/values", {count, names.size()});
    // Each time gets a copy of the names, so a small file could ask for any amount of memory.
    constexpr std::uint64_t most_name_bytes = 1 << 30;
    if (count > 0 && hdf5::bytes_of(names) > most_name_bytes / count)
        throw InputError("/report/times/outflow/names is too long for so many times");

    evolution.probes.resize(probe_count);
    for (std::size_t p = 0; p < probe_count; ++p)
        std::copy_n(&points[p * max_axes], max_axes, evolution.probes[p].begin());
    for (const auto& [name, figure] : columns) {
        const auto column = file.read<double>(name, {count});
        evolution.times.resize(count);
        for (std::size_t k = 0; k < count; ++k) evolution.times[k].*figure = column[k];
    }
    auto next_probe = probes.begin();
    auto next_outflow = outflows.begin();
    for (Output& output : evolution.times) {
        for (std::size_t p = 0; p < probe_count; ++p) output.probes.push_back(*next_probe++);
        for (const std::string& name : names) output.outflow.push_back({name, *next_outflow++});
    }
}

}  // namespace lumr
