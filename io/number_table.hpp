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
    std::size_t columns = 0;
    std::vector<double> values = {};  ///< Row by row, as written.
};

/// What a file cannot always show by itself.
struct TableLayout {
    std::optional<char> separator = {};  ///< A space stands for any run of blanks.
    std::size_t skip_lines = 0;
};

/// `text` comes from `decode_text`. Throws an `InputError` that gives `name` and the line.
NumberTable parse_number_table(std::string_view text, const std::string& name, const TableLayout& layout = {});

}  // namespace lumr
