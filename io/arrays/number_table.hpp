// A rectangle of numbers from text, as spreadsheets, scripts and Fortran programs write it. docs/problem-file.md lists
// the forms. No row that might be data is ever dropped: what is not clearly a heading or a comment must be numbers.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lumr {

struct NumberTable {
    std::size_t rows = 0;
    std::size_t columns = 0;          ///< 0 if the rows of a wrapped list differ in length.
    std::vector<double> values = {};  ///< Row by row, as written.
    /// A name for each column, or none at all. Labels of rows, as pandas and R write them, have an empty name.
    std::vector<std::string> header = {};

    [[nodiscard]] std::vector<double> column(std::size_t index) const;
    void drop_column(std::size_t index);
};

/// What a file cannot always show by itself.
struct TableLayout {
    std::optional<char> separator = {};  ///< A space stands for any run of blanks.
    std::size_t skip_lines = 0;
    bool wrapped = false;    ///< The numbers may be one list, with lines of any length.
    bool takes_nan = false;  ///< `nan`, `NA` and their like become NaN, in place of an error.
};

/// Whether a cell or a line opens with a number, well spelt or not, or with a mark for a missing one.
[[nodiscard]] bool opens_as_data(std::string_view text);

/// Whether this is a word for "no number", such as `nan` or `NA`.
[[nodiscard]] bool spells_nan(std::string_view word);

/// `text` comes from `decode_text`. Throws an `InputError` that gives `name` and the line.
NumberTable parse_number_table(std::string_view text, const std::string& name, const TableLayout& layout = {});

}  // namespace lumr
