#include <lumr/io/matrix_market.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <climits>
#include <cmath>
#include <iterator>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/io/files/atomic_file.hpp>
#include <lumr/io/files/text_file.hpp>
#include <lumr/io/files/words.hpp>

namespace lumr {
namespace {

constexpr std::size_t most_bytes = std::size_t{1} << 33;

class Reader {
public:
    Reader(std::string_view bytes, const std::string& name)
        : text_(decode_text(bytes, name)), rest_(text_), name_(name) {
        read_banner();
        if (!next_data_line() || words_.size() != (coordinate_ ? 3 : 2)) {
            fail(coordinate_ ? "expected the size line: rows, columns and entries"
                             : "expected the size line: rows and columns");
        }
        rows_ = static_cast<int>(whole(words_[0], 1, INT_MAX - 1, "the number of rows"));
        columns_ = static_cast<int>(whole(words_[1], 1, INT_MAX - 1, "the number of columns"));
        if (mirror_ != 0 && rows_ != columns_) fail("a symmetric matrix must be square");
        const std::int64_t triangle = std::int64_t{rows_} * (rows_ + mirror_) / 2;
        promised_ = coordinate_    ? whole(words_[2], 0, LLONG_MAX, "the number of entries")
                    : mirror_ != 0 ? triangle
                                   : std::int64_t{rows_} * columns_;
    }

    [[nodiscard]] int rows() const { return rows_; }
    [[nodiscard]] int columns() const { return columns_; }
    [[noreturn]] void fail(std::string_view cause) const {
        throw InputError(fmt::format("{}:{}: {}", name_, std::max<std::int64_t>(line_, 1), cause));
    }

    /// Each entry is finite, but repeated ones add up.
    void require_finite(double sum, int row, int column) const {
        if (std::isfinite(sum)) return;
        fail(fmt::format("the entries in row {}, column {} add up to more than a number can hold; scale them down",
                         row + 1, column + 1));
    }

    std::vector<SparseMatrix::Entry> entries() {
        std::int64_t count = 0;
        for (; next_data_line(); ++count) {
            if (count == promised_)
                fail(fmt::format("there are more entries than the {} that the size line promises", promised_));
            add(coordinate_ ? listed_entry() : next_in_array(count));
        }
        if (count < promised_)
            fail(fmt::format("the file ends after {} of the {} entries that its size line promises; it is truncated",
                             count, promised_));
        return std::move(entries_);
    }

private:
    /// Splits the next line that is not blank into `words_`.
    bool next_line() {
        for (words_.clear(); words_.empty() && !rest_.empty();) {
            std::string_view line = rest_.substr(0, rest_.find('\n'));
            rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
            ++line_;
            while (!(line = trimmed(line)).empty()) {
                words_.push_back(line.substr(0, line.find_first_of(" \t")));
                line.remove_prefix(words_.back().size());
            }
        }
        return !words_.empty();
    }

    bool next_data_line() {
        while (next_line() && words_[0].starts_with('%')) {
        }
        return !words_.empty();
    }

    static std::string shown(std::string_view word) { return printable(word.substr(0, 40)); }

    void read_banner() {
        if (!next_line() || words_.size() != 5 || lower_case(trimmed(words_[0], "%")) != "matrixmarket" ||
            lower_case(words_[1]) != "matrix") {
            fail("this is no Matrix Market file; it must start like \"%%MatrixMarket matrix coordinate real general\"");
        }
        const std::string format = lower_case(words_[2]);
        const std::string field = lower_case(words_[3]);
        const std::string symmetry = lower_case(words_[4]);
        coordinate_ = format == "coordinate";
        if (!coordinate_ && format != "array")
            fail(fmt::format("the format '{}' is neither coordinate nor array", shown(format)));
        if (field == "pattern") fail("a pattern matrix has no values to solve with");
        if (field == "complex" || symmetry == "hermitian")
            fail("complex matrices are not supported; lumr solves real systems");
        if (field != "real" && field != "double" && field != "integer")
            fail(fmt::format("the field '{}' is neither real nor integer", shown(field)));
        mirror_ = symmetry == "symmetric" ? 1 : symmetry == "skew-symmetric" ? -1 : 0;
        if (mirror_ == 0 && symmetry != "general")
            fail(fmt::format("the symmetry '{}' is none of general, symmetric and skew-symmetric", shown(symmetry)));
    }

    [[nodiscard]] std::int64_t whole(std::string_view word, std::int64_t least, std::int64_t most,
                                     std::string_view what) const {
        const auto value = parse_number<std::int64_t>(word);
        if (!value || *value < least || *value > most) {
            fail(fmt::format("{} '{}' is out of range; it must be a whole number from {} to {}", what, shown(word),
                             least, most));
        }
        return *value;
    }

    [[nodiscard]] double number(std::string_view word) const {
        const auto value = parse_datum(std::string(word));
        if (!value) fail(fmt::format("'{}' is not a finite number such as -1.5e3", shown(word)));
        return *value;
    }

    [[nodiscard]] SparseMatrix::Entry listed_entry() const {
        if (words_.size() != 3)
            fail(fmt::format("expected a row, a column and a value, but found {} items; is the file truncated?",
                             words_.size()));
        return {static_cast<int>(whole(words_[0], 1, rows_, "the row index")) - 1,
                static_cast<int>(whole(words_[1], 1, columns_, "the column index")) - 1, number(words_[2])};
    }

    /// Column by column; with a symmetry, only below the diagonal, or from it on.
    SparseMatrix::Entry next_in_array(std::int64_t count) {
        if (words_.size() != 1) fail("expected one value on each line of an array");
        const auto top_of = [&](int column) { return mirror_ == 0 ? 0 : mirror_ > 0 ? column : column + 1; };
        if (count == 0) {
            next_.row = top_of(0);
        } else if (++next_.row == rows_) {
            next_.row = top_of(++next_.column);
        }
        return {next_.row, next_.column, number(words_[0])};
    }

    void add(const SparseMatrix::Entry& entry) {
        const auto [row, column, value] = entry;
        if (coordinate_ || value != 0) entries_.push_back(entry);
        if (mirror_ < 0 && row == column && value != 0) fail("a skew-symmetric matrix has zeros on its diagonal");
        if (mirror_ == 0 || row == column || (!coordinate_ && value == 0)) return;
        const int triangle = row > column ? 1 : -1;
        if (std::exchange(triangle_, triangle) == -triangle) {
            fail(
                "a file with a symmetry must list one triangle only, or entries would count twice; if it lists all, "
                "call it general");
        }
        entries_.push_back({column, row, mirror_ * value});
    }

    std::string text_;
    std::string_view rest_;
    const std::string& name_;
    std::int64_t line_ = 0;
    std::vector<std::string_view> words_;
    bool coordinate_ = true;
    int mirror_ = 0;    ///< The factor on an entry's mirror image.
    int triangle_ = 0;  ///< In which the entries so far lie.
    int rows_ = 0;
    int columns_ = 0;
    std::int64_t promised_ = 0;
    SparseMatrix::Entry next_;
    std::vector<SparseMatrix::Entry> entries_;
};

}  // namespace

SparseMatrix parse_matrix(std::string_view bytes, const std::string& name) {
    Reader reader(bytes, name);
    const int size = reader.rows();
    if (size != reader.columns()) reader.fail(fmt::format("the matrix is {} x {}, not square", size, reader.columns()));
    const auto entries = reader.entries();
    constexpr int harmless_rows = 10'000;
    if (size > harmless_rows && std::ssize(entries) < size) {
        reader.fail(fmt::format("{} entries cannot fill {} rows; the matrix is singular, or its size line is wrong",
                                entries.size(), size));
    }
    SparseMatrix matrix(size, size, entries);
    for (int row = 0; row < size; ++row) {
        matrix.for_each_in(row, [&](int column, double sum) { reader.require_finite(sum, row, column); });
    }
    return matrix;
}

SparseMatrix read_matrix(const std::filesystem::path& path) {
    return parse_matrix(read_bytes(path, most_bytes), path.string());
}

std::vector<double> parse_vector(std::string_view bytes, const std::string& name, int size) {
    Reader reader(bytes, name);
    if (std::min(reader.rows(), reader.columns()) != 1 || std::max(reader.rows(), reader.columns()) != size) {
        reader.fail(fmt::format("this is {} x {}, and the matrix needs a right-hand side of {} x 1", reader.rows(),
                                reader.columns(), size));
    }
    std::vector<double> values(size);
    for (const auto& [row, column, value] : reader.entries()) {
        values[row + column] += value;
        reader.require_finite(values[row + column], row, column);
    }
    return values;
}

std::vector<double> read_vector(const std::filesystem::path& path, int size) {
    return parse_vector(read_bytes(path, most_bytes), path.string(), size);
}

void write_vector(const std::filesystem::path& path, std::span<const double> values) {
    std::string text = fmt::format("%%MatrixMarket matrix array real general\n{} 1\n", values.size());
    for (const double value : values) text += fmt::format("{}\n", value);
    write_whole(path, text);
}

}  // namespace lumr
