// What every reader of fields promises once its array has been placed.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include <lumr/io/fields/field_file.hpp>
#include <lumr/io/fields/field_placement.hpp>

#include "fuzz/fuzzer.hpp"

namespace lumr::test {

inline void check_field(std::string_view bytes, FieldSource source) {
    source.file = "field";
    source.axes.resize(2);
    const auto [grid, summary, mark] = place_field(parse_field_file(bytes, source), source);
    require(grid.edges.size() == 2 && !grid.values.empty(), "a field has the problem's axes");
    require(grid.values.size() == summary.shape[0] * summary.shape[1], "each cell has a value");
    for (const auto& edges : grid.edges) require(std::ranges::is_sorted(edges), "edges ascend");
    const FieldLookup lookup(grid);
    for (const double x : grid.edges[0]) {
        for (const double y : summary.extent[1]) {
            const double value = lookup.at(std::array{x, y}).value_or(HUGE_VAL);
            require(std::isnan(value) || (value >= summary.min && value <= summary.max),
                    "values are in the reported range");
        }
    }
}

}  // namespace lumr::test
