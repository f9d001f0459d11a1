// What a problem file says about a field: the keys of one [fields.NAME].
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lumr/core/names.hpp>
#include <lumr/io/arrays/number_table.hpp>
#include <lumr/io/supplied.hpp>

namespace lumr {

enum class FirstRow { top, bottom };

template <>
struct Names<FirstRow> {
    static constexpr std::array<std::string_view, 2> all{"top", "bottom"};
};

struct FieldSource {
    struct Extent {
        double low;
        double high;
    };
    struct Axis {
        Extent domain = {0, 1};
        std::optional<Extent> given = {};  ///< Wins over the file's own extent, which wins over the domain's.
    };

    std::string name = {};
    std::string where = {};  ///< For messages, such as "flow.toml:3: fields.perm".
    std::filesystem::path file = {};
    std::vector<Axis> axes = {};              ///< One for each of the problem's, x first.
    std::optional<std::string> dataset = {};  ///< For an HDF5 file.
    std::optional<std::string> column = {};   ///< Of the values, in a table with coordinates.
    TableLayout layout = {};
    std::vector<std::size_t> shape = {};  ///< Empty, or the cells along each axis.
    std::optional<FirstRow> first_row = {};
    std::optional<double> nodata = {};
    std::optional<double> fill = {};                     ///< Stands in wherever there are no data.
    std::shared_ptr<const SuppliedArray> supplied = {};  ///< In place of the file's content.
};

}  // namespace lumr
