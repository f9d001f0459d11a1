#include <lumr/io/number_table.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <span>

#include <lumr/core/error.hpp>
#include <lumr/io/words.hpp>

namespace lumr {
namespace {

constexpr auto none = std::string_view::npos;
constexpr std::string_view blanks = " \t";
constexpr std::string_view digits = "0123456789";
constexpr std::string_view no_content = " \t,;|\"";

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

/// Whether a cell or a line opens with a number, well spelt or not, or with a mark for a missing one.
bool opens_as_data(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t,;|\"+-."), text.size()));
    const std::string word = lower_case(text.substr(0, text.find_first_of(no_content)));
    constexpr auto marks = std::to_array<std::string_view>(
        {"nan", "inf", "infinity", "na", "n/a", "null", "#n/a", "#div/0!", "#value!", "#num!", "#ref!", "#name?"});
    return word.find_first_of(digits) == 0 || std::ranges::count(marks, word) > 0;
}

/// All but the skipped lines, comments and empty rows.
std::vector<Line> lines_of(std::string_view text, std::size_t skipped) {
    std::vector<Line> lines;
    for (std::size_t start = 0, number = 1; start < text.size(); ++number) {
        const std::string_view line = text.substr(start, text.find('\n', start) - start);
        start += line.size() + 1;
        const std::size_t first = line.find_first_not_of(no_content);
        if (number <= skipped || first == none) continue;
        if (line[first] != '#' || opens_as_data(line)) lines.push_back({number, line});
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
    const auto has_blank = [](std::string_view cell) { return cell.find_first_of(blanks) != none; };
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

/// Reads cells, and watches that all of them mark decimals in one way.
class CellReader {
public:
    explicit CellReader(std::string name) : name_(std::move(name)) {}

    double read(std::string_view cell, std::size_t line, std::size_t column) {
        if (cell.empty()) throw InputError(fmt::format("{}:{}: cell {} is empty; fill it in", name_, line, column));
        std::string text(cell);
        std::ranges::replace(text, ',', '.');
        const auto value = parse_datum(std::move(text));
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
        if (point_line_ == 0 && cell.find('.') != none) point_line_ = line;
        if (const std::size_t comma = cell.find(','); comma != none) {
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
    std::size_t point_line_ = 0;
    std::size_t comma_line_ = 0;
    bool commas_may_group_ = true;
};

/// The empty cells with which every row ends, as when a program prints a separator after each number.
std::size_t padding_of(std::span<const Line> rows, char separator) {
    std::size_t padding = none;
    for (auto row = rows.begin(); row != rows.end() && padding > 0; ++row) {
        const Cells cells = cells_of(row->text, separator);
        const auto last = std::find_if(cells.rbegin(), cells.rend(), [](auto cell) { return !cell.empty(); });
        padding = std::min<std::size_t>(padding, last - cells.rbegin());
    }
    return padding;
}

}  // namespace

NumberTable parse_number_table(std::string_view text, const std::string& name, const TableLayout& layout) {
    const std::string content = plain(text);
    const std::vector<Line> lines = lines_of(content, layout.skip_lines);
    const char separator = layout.separator ? *layout.separator : separator_of(lines);
    const auto rows = without_headings(lines, separator);
    if (rows.empty()) throw InputError(fmt::format("{}: no line starts with a number; give rows of numbers", name));

    // A column that the header names is no padding, even if it is empty.
    const std::size_t headings = lines.size() - rows.size();
    const bool has_header = headings > 0 && cells_of(lines[headings - 1].text, separator).size() ==
                                                cells_of(rows[0].text, separator).size();
    const std::size_t padding = padding_of(std::span(lines).last(rows.size() + (has_header ? 1 : 0)), separator);
    NumberTable table{.rows = rows.size(), .columns = cells_of(rows[0].text, separator).size() - padding};
    CellReader reader(name);
    for (const Line& row : rows) {
        const Cells cells = cells_of(row.text, separator);
        const std::size_t count = cells.size() - padding;
        for (std::size_t i = 0; i < count; ++i) table.values.push_back(reader.read(cells[i], row.number, i + 1));
        if (count != table.columns) {
            throw InputError(fmt::format("{}:{}: this row has {} cells, but line {} has {}; make all rows as long",
                                         name, row.number, count, rows[0].number, table.columns));
        }
    }
    reader.require_clear_commas(separator);
    return table;
}

}  // namespace lumr
