// An array in the order of its file, with all that the file says of it. Each reader of fields makes one, and knows
// nothing of the domain: field_placement.hpp takes it from there.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace lumr {

/// A gibibyte of doubles.
inline constexpr std::size_t most_field_values = std::size_t{1} << 27;

struct StoredAxis {
    std::size_t cells = 1;
    std::optional<std::size_t> named = {};  ///< Which of x, y and z the file calls it.
    std::vector<double> edges = {};         ///< None, or `cells` + 1 that ascend or descend.
    bool from_centres = false;              ///< The file has the centres alone, so the edges are inferred.
};

struct StoredArray {
    std::vector<StoredAxis> axes = {};  ///< The one whose index runs fastest comes first.
    std::vector<double> values = {};    ///< NaN where there are no data.
    /// How it was read, for the report: the format, and then whatever was done to the numbers.
    std::vector<std::string> read_as = {};
    std::vector<std::string> doubts = {};  ///< What else the file could mean, and how to settle it.
    std::optional<double> mark = {};       ///< What the file has where there are no data, if that is a number.
    bool may_be_wrapped = false;           ///< Its rows are lines of text, which need not be rows of the field.
};

/// Cells that meet halfway between their centres. A lone centre gives no edges.
[[nodiscard]] StoredAxis axis_around(std::span<const double> centres, std::optional<std::size_t> named);

/// Turns `mark` into NaN, also where one of the two has been rounded to single precision.
void mark_missing(std::span<double> values, double mark);

/// The keys that read a table as a picture in a problem of this dimension, for messages: "shape = [4, 2]".
[[nodiscard]] std::string shape_of_picture(std::size_t columns, std::size_t rows, std::size_t dimension);

/// Whether the numbers are finite, and strictly ascend or strictly descend.
[[nodiscard]] bool is_monotonic(std::span<const double> numbers);

}  // namespace lumr
