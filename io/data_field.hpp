// Measured data as a function of position: a table spread over a rectangle, constant on each of its cells.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include <lumr/io/number_table.hpp>
#include <lumr/tiles/coefficient.hpp>

namespace lumr {

struct FieldSource {
    struct Extent {
        double low;
        double high;
    };

    std::string place;  ///< For messages, such as "flow.toml:3: fields.perm".
    std::filesystem::path file;
    std::optional<std::string> dataset = {};  ///< For an HDF5 file; without it, the file is text.
    TableLayout layout = {};
    Extent x = {0, 1};
    Extent y = {0, 1};
};

/// The first row is on top. A point on a line between cells, to within rounding, takes the cell to its right or above
/// it. A point outside the rectangle throws `InputError`; a file that cannot be read, `ResourceError`.
Coefficient data_field(const FieldSource& source, bool read_at_once);

}  // namespace lumr
