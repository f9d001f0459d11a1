// Tables of text for a terminal.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lumr {

/// Columns as wide as their widest cell, two blanks apart.
class Table {
public:
    enum class Align { left, right };
    struct Column {
        std::string heading;
        Align align = Align::right;
    };

    explicit Table(std::vector<Column> columns);

    /// A short row ends in empty cells; one that is too long throws `InputError`.
    void add_row(std::vector<std::string> cells);

    /// The headings over a rule, unless all are empty, then the rows. Every line ends in a newline.
    [[nodiscard]] std::string text() const;

private:
    std::vector<Column> columns_;
    std::vector<std::vector<std::string>> rows_;
};

}  // namespace lumr
