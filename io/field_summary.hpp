// What lumr made of a field's file, so that a misreading shows.
#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

namespace lumr {

struct FieldSummary {
    std::string name = {};
    std::filesystem::path file = {};
    std::string read_as = {};             ///< For people, such as "table, without its index column, first row on top".
    std::vector<std::size_t> shape = {};  ///< The cells along each axis, x first.
    std::vector<std::array<double, 2>> extent = {};  ///< The two ends of each axis.
    double min = 0;                                  ///< Of the cells that have data, like `max`. NaN if none has.
    double max = 0;
    std::size_t nodata_cells = 0;
    std::vector<std::string> warnings = {};  ///< Where the file could also mean something else.
};

}  // namespace lumr
