#include <lumr/io/reports/time_series.hpp>

#include <fmt/format.h>
#include <algorithm>

#include <lumr/io/reports/sheet.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

Sheet::Row row_of(const Output& output, const Evolution& evolution, int dimension) {
    constexpr auto digits = "{:.7g}";
    Sheet::Row row{{"t", output.t, "t", digits}};
    for (std::size_t p = 0; p < output.probes.size(); ++p) {
        const std::string heading = "u" + in_words(evolution.probes.at(p), dimension, 6);
        row.push_back({fmt::format("probe_{}", p + 1), output.probes[p], heading, digits});
    }
    for (const auto& [name, value] : output.outflow)
        row.push_back({"outflow_" + name, value, "outflow, " + name, digits});
    row.push_back({"min", output.min, "min u", digits});
    row.push_back({"max", output.max, "max u", digits});
    row.push_back({"integral", output.integral, "integral of u", digits});
    return row;
}

}  // namespace

std::string series_text(const Report& report, int dimension) {
    constexpr std::size_t most_rows = 11;
    const Evolution& evolution = report.evolution.value();
    const std::size_t count = evolution.times.size();
    const std::size_t stride = std::max<std::size_t>(1, (count + most_rows - 1) / most_rows);
    Sheet sheet;
    for (std::size_t k = 0; k < count; ++k) {
        if ((count - 1 - k) % stride == 0) sheet.add_row(row_of(evolution.times[k], evolution, dimension));
    }
    if (stride == 1) return sheet.text();
    return fmt::format("{}({} of {} output times; --csv and --json have all)\n", sheet.text(), sheet.rows().size(),
                       count);
}

std::string series_csv(const Report& report) {
    const Evolution& evolution = report.evolution.value();
    const auto row = [&](const Output& output) { return row_of(output, evolution, max_axes); };
    if (evolution.times.empty())
        return Sheet::csv_keys(
            row({.probes = std::vector<double>(evolution.probes.size()), .outflow = report.outflow}));
    Sheet sheet;
    for (const Output& output : evolution.times) sheet.add_row(row(output));
    return sheet.csv();
}

}  // namespace lumr
