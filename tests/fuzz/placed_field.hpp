// What every reader of fields promises once its array has been placed.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>

#include <lumr/io/arrays/field_file.hpp>
#include <lumr/io/fields/field_placement.hpp>

#include "fuzz/fuzzer.hpp"

namespace lumr::test {

inline void check_field(std::string_view bytes, FieldSource source, std::size_t dimension) {
    source.file = "field";
    source.axes.resize(dimension);
    const auto [grid, summary, mark] = place_field(parse_field_file(bytes, source), source);
    require(grid.edges.size() == dimension && !grid.values.empty(), "a field has the problem's axes");
    require(grid.values.size() ==
                std::reduce(summary.shape.begin(), summary.shape.end(), std::size_t{1}, std::multiplies()),
            "each cell has a value");
    for (const auto& edges : grid.edges) require(std::ranges::is_sorted(edges), "edges ascend");
    const FieldLookup lookup(grid);
    for (const double x : grid.edges[0]) {
        for (const std::size_t end : {0, 1}) {
            std::array<double, 3> point{x};
            for (std::size_t axis = 1; axis < dimension; ++axis) point[axis] = summary.extent[axis][end];
            const double value = lookup.at(point).value_or(HUGE_VAL);
            require(std::isnan(value) || (value >= summary.min && value <= summary.max),
                    "values are in the reported range");
        }
    }
}

}  // namespace lumr::test
