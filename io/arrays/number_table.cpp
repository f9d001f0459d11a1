#include <lumr/io/arrays/number_table.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <limits>
#include <span>

#include <lumr/core/error.hpp>
#include <lumr/io/arrays/axis_names.hpp>
#include <lumr/io/files/words.hpp>

namespace lumr {
namespace {

constexpr auto nowhere = std::string_view::npos;
constexpr std::string_view blanks = " \t";
constexpr std::string_view decimal_digits = "0123456789";
constexpr std::string_view no_content = " \t,;|\"";
constexpr std::string_view end_of_list = "/";  // In the input of reservoir simulators.

struct Line {
    std::size_t number;
    std::string_view text;
};

using Cells = std::vector<std::string_view>;

/// Without what pasting from documents brings: the typographic minus and the no-break space.
std::string plain(std::string_view text) {
    std::string result;
    result.reserve(text.size());
    for (const char c : text) {
        result += c;
        if (result.ends_with("\u2212")) result.replace(result.size() - 3, 3, "-");
        if (result.ends_with("\u00a0")) result.replace(result.size() - 2, 2, " ");
    }
    return result;
}

struct Lines {
    std::vector<Line> content;  ///< All but the skipped lines, comments and empty rows.
    std::string_view comment;   ///< The last one above the numbers, without its mark.
};

Lines lines_of(std::string_view text, std::size_t skipped) {
    Lines lines;
    bool above_numbers = true;
    for (std::size_t start = 0, number = 1; start < text.size(); ++number) {
        const std::string_view line = text.substr(start, text.find('\n', start) - start);
        start += line.size() + 1;
        const std::size_t first = line.find_first_not_of(no_content);
        if (number <= skipped || first == nowhere) continue;
        above_numbers = above_numbers && !opens_as_data(line);
        if (line[first] != '#' || opens_as_data(line)) {
            lines.content.push_back({number, line});
        } else if (above_numbers) {
            lines.comment = line.substr(first + 1);
        }
    }
    return lines;
}

Cells cells_of(std::string_view line, char separator) {
    Cells cells;
    std::size_t start = 0;
    bool quoted = false;
    for (std::size_t i = 0; i <= line.size(); ++i) {
        if (i < line.size()) {
            quoted ^= line[i] == '"';
            if (quoted || (line[i] != separator && (separator != ' ' || line[i] != '\t'))) continue;
        }
        if (separator != ' ' || i > start) cells.push_back(trimmed(line.substr(start, i - start), " \t\""));
        start = i + 1;
    }
    return cells;
}

/// A comma is no separator in "1,5  2,5", where it would leave a blank inside a cell.
char separator_of(std::span<const Line> lines) {
    const auto has_blank = [](std::string_view cell) { return cell.find_first_of(blanks) != nowhere; };
    for (const char candidate : {';', '|', ',', '\t'}) {
        bool separates = false;
        bool leaves_blanks = false;
        for (const Line& line : lines) {
            if (!opens_as_data(line.text)) continue;
            const Cells cells = cells_of(line.text, candidate);
            separates |= cells.size() > 1;
            leaves_blanks |= std::ranges::any_of(cells, has_blank);
        }
        if (separates && (candidate == ';' || !leaves_blanks)) return candidate;
    }
    return ' ';
}

/// The lines after any titles and headers. One with a number among its cells is a title only if it is no full row.
std::span<const Line> without_headings(std::span<const Line> lines, char separator) {
    const auto data = std::ranges::find_if(lines, opens_as_data, &Line::text);
    if (data == lines.end()) return {};
    const std::size_t width = cells_of(data->text, separator).size();
    const auto may_be_data = [&](const Line& line) {
        const Cells cells = cells_of(line.text, separator);
        return cells.size() == width && std::ranges::any_of(cells, opens_as_data);
    };
    return {std::find_if(lines.begin(), data, may_be_data), lines.end()};
}

/// Whether there are cells, and they are `first`, `first` + 1, and so on.
bool counts_from(int first, std::span<const std::string_view> cells) {
    return !cells.empty() &&
           std::ranges::all_of(cells, [&](auto cell) { return parse_number<double>(cell) == first++; });
}

bool rows_count_from(int first, std::span<const Line> rows, char separator) {
    return std::ranges::all_of(
        rows, [&](const Line& row) { return parse_number<double>(cells_of(row.text, separator).front()) == first++; });
}

/// Whether the first row labels the columns with numbers, as in ",0,1,2" from pandas or "y,0.5,1.5" from a pivot table.
/// It must be unlike a row of data that has lost its first cell.
bool opens_with_labels(std::span<const Line> rows, char separator) {
    if (rows.size() < 2) return false;
    const Cells cells = cells_of(rows[0].text, separator);
    const auto below = rows.subspan(1);
    if (cells.size() + 1 == cells_of(below[0].text, separator).size()) {
        return counts_from(0, cells) && rows_count_from(0, below, separator);
    }
    if (axis_named(cells[0])) return true;
    if (!cells[0].empty() && !names_an_index(cells[0])) return false;
    auto labels = std::span(cells).subspan(1);
    while (!labels.empty() && labels.back().empty()) labels = labels.first(labels.size() - 1);
    return counts_from(0, labels) || (counts_from(1, labels) && rows_count_from(1, below, separator));
}

/// The names in `heading`, if it has one for each column.
std::vector<std::string> header_in(std::string_view heading, std::span<const Line> rows, std::size_t columns,
                                   char separator) {
    Cells names = cells_of(heading, separator);
    while (names.size() > columns && names.back().empty()) names.pop_back();
    if (!names.empty() && names.size() + 1 == columns) {
        // R's write.table leaves out the name of its row labels. Their quotes tell its header from a title.
        const std::string_view row = trimmed(rows[0].text);
        const bool quotes_labels = row.starts_with('"') && !row.ends_with('"');
        if (quotes_labels || names[0] == "V1" || counts_from(0, names)) names.insert(names.begin(), "");
    }
    if (names.size() != columns) return {};
    return {names.begin(), names.end()};
}

/// The last heading names the columns, unless it gives their units below one that names a coordinate or an index.
std::vector<std::string> header_among(std::span<const Line> headings, std::span<const Line> rows, std::size_t columns,
                                      char separator) {
    if (headings.empty()) return {};
    auto last = header_in(headings.back().text, rows, columns, separator);
    if (headings.size() == 1 || last.empty()) return last;
    auto above = header_in(headings[headings.size() - 2].text, rows, columns, separator);
    const auto tells = [](const std::string& name) { return axis_named(name) || names_an_index(name); };
    return std::ranges::any_of(above, tells) && std::ranges::none_of(last, tells) ? above : last;
}

/// NumPy and gnuplot put a header in a comment. Only the names of two axes tell one from prose.
std::vector<std::string> header_in_comment(std::string_view comment, std::size_t columns, char separator) {
    for (const char candidate : {separator, ' '}) {
        const Cells names = cells_of(comment, candidate);
        const auto axes = std::ranges::count_if(names, [](auto name) { return axis_named(name).has_value(); });
        if (names.size() == columns && axes >= 2) return {names.begin(), names.end()};
    }
    return {};
}

/// Reads cells, and watches that all of them mark decimals in one way.
class CellReader {
public:
    CellReader(std::string name, bool takes_nan) : name_(std::move(name)), takes_nan_(takes_nan) {}

    double read(std::string_view cell, std::size_t line, std::size_t column) {
        if (cell.empty() && is_first_) {
            throw InputError(fmt::format(
                "{}:{}: cell 1 is empty; fill it in, with y if this row and the first column hold coordinates", name_,
                line));
        }
        is_first_ = false;
        if (cell.empty()) throw InputError(fmt::format("{}:{}: cell {} is empty; fill it in", name_, line, column));
        std::string text(cell);
        std::ranges::replace(text, ',', '.');
        const auto value = parse_datum(std::move(text));
        if (!value && spells_nan(cell)) {
            if (takes_nan_) return std::numeric_limits<double>::quiet_NaN();
            throw InputError(
                fmt::format("{}:{}: cell {}, '{}', is not a finite number; fill it in, or add nodata = nan", name_,
                            line, column, cell));
        }
        if (cell == end_of_list) {
            throw InputError(
                fmt::format("{}:{}: a slash ends a list here; keep just one list in the file, with any "
                            "slash on a last line of its own, and give shape = [nx, ny]",
                            name_, line));
        }
        if (!value) {
            throw InputError(
                fmt::format("{}:{}: cell {}, '{:.40}', is not a finite number; write it as in 1234.5, "
                            "or pass over a heading with skip_lines",
                            name_, line, column, cell));
        }
        note_decimal_mark(cell, line);
        return *value;
    }

    /// Only semicolons, or a number such as 0,5, show that the comma in 1,234 marks decimals.
    void require_clear_commas(char separator) const {
        if (comma_line_ == 0 || separator == ';' || !commas_may_group_) return;
        throw InputError(
            fmt::format("{}:{}: a comma, as in 1,234, may mark decimals or thousands; write 1.234 or 1234",  //
                        name_, comma_line_));
    }

private:
    void note_decimal_mark(std::string_view cell, std::size_t line) {
        if (point_line_ == 0 && cell.find('.') != nowhere) point_line_ = line;
        if (const std::size_t comma = cell.find(','); comma != nowhere) {
            if (comma_line_ == 0) comma_line_ = line;
            const std::string_view whole = trimmed(cell.substr(0, comma), "+-");
            commas_may_group_ &= !whole.empty() && whole.size() <= 3 && whole[0] != '0' && cell.size() == comma + 4;
        }
        if (point_line_ != 0 && comma_line_ != 0) {
            throw InputError(
                fmt::format("{}:{}: numbers have both points (line {}) and commas (line {}); "
                            "use one decimal mark, and none for thousands",
                            name_, line, point_line_, comma_line_));
        }
    }

    std::string name_;
    bool takes_nan_;
    bool is_first_ = true;
    std::size_t point_line_ = 0;
    std::size_t comma_line_ = 0;
    bool commas_may_group_ = true;
};

/// The empty cells with which every row ends, as when a program prints a separator after each number.
std::size_t padding_of(std::span<const Line> rows, char separator) {
    std::size_t padding = nowhere;
    for (auto row = rows.begin(); row != rows.end() && padding > 0; ++row) {
        const Cells cells = cells_of(row->text, separator);
        const auto last = std::find_if(cells.rbegin(), cells.rend(), [](auto cell) { return !cell.empty(); });
        padding = std::min<std::size_t>(padding, last - cells.rbegin());
    }
    return padding;
}

}  // namespace

std::vector<double> NumberTable::column(std::size_t index) const {
    std::vector<double> numbers(rows);
    for (std::size_t row = 0; row < rows; ++row) numbers[row] = values[row * columns + index];
    return numbers;
}

void NumberTable::drop_column(std::size_t index) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (i % columns != index) values[kept++] = values[i];
    }
    values.resize(kept);
    --columns;
    if (!header.empty()) header.erase(header.begin() + index);
}

bool spells_nan(std::string_view word) {
    constexpr auto marks = std::to_array<std::string_view>({"nan", "-nan", "na", "n/a", "null", "#n/a"});
    return std::ranges::count(marks, lower_case(word)) > 0;
}

bool opens_as_data(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t,;|\"+-."), text.size()));
    const std::string word = lower_case(text.substr(0, text.find_first_of(no_content)));
    constexpr auto faults =
        std::to_array<std::string_view>({"inf", "infinity", "#div/0!", "#value!", "#num!", "#ref!", "#name?"});
    return word.find_first_of(decimal_digits) == 0 || spells_nan(word) || std::ranges::count(faults, word) > 0;
}

NumberTable parse_number_table(std::string_view text, const std::string& name, const TableLayout& layout) {
    const std::string content = plain(text);
    auto [lines, comment] = lines_of(content, layout.skip_lines);
    if (layout.wrapped && !lines.empty() && trimmed(lines.back().text) == end_of_list) lines.pop_back();
    const char separator = layout.separator ? *layout.separator : separator_of(lines);
    auto rows = without_headings(lines, separator);
    if (rows.empty()) throw InputError(fmt::format("{}: no line starts with a number; give rows of numbers", name));
    if (opens_with_labels(rows, separator)) rows = rows.subspan(1);

    // A column that the header names is no padding, even if it is empty.
    const std::size_t headings = lines.size() - rows.size();
    const bool has_header = headings > 0 && cells_of(lines[headings - 1].text, separator).size() ==
                                                cells_of(rows[0].text, separator).size();
    const std::size_t padding = padding_of(std::span(lines).last(rows.size() + (has_header ? 1 : 0)), separator);
    NumberTable table{.rows = rows.size(), .columns = cells_of(rows[0].text, separator).size() - padding};
    CellReader reader(name, layout.takes_nan);
    bool ragged = false;
    for (const Line& row : rows) {
        const Cells cells = cells_of(row.text, separator);
        const std::size_t count = cells.size() - padding;
        for (std::size_t i = 0; i < count; ++i) table.values.push_back(reader.read(cells[i], row.number, i + 1));
        ragged |= count != table.columns;
        if (ragged && !layout.wrapped) {
            throw InputError(
                fmt::format("{}:{}: this row has {} cells, but line {} has {}; make all rows as long, "
                            "or give shape = [nx, ny] if they are one list",
                            name, row.number, count, rows[0].number, table.columns));
        }
    }
    reader.require_clear_commas(separator);
    if (ragged) {
        table.columns = 0;
        return table;
    }
    table.header = header_among(std::span(lines).first(headings), rows, table.columns, separator);
    if (table.header.empty()) table.header = header_in_comment(comment, table.columns, separator);
    return table;
}

}  // namespace lumr
