// The results of a study: rows of typed values, given once and written as text, CSV or JSON.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace lumr {

class Sheet {
public:
    /// The first alternative is a missing value. A number that is not finite counts as missing too.
    using Value = std::variant<std::nullptr_t, bool, std::int64_t, double, std::string>;
    struct Cell {
        std::string key;  ///< The column's name in CSV and JSON.
        Value value;
        std::string heading = {};   ///< The column's name in the text; without one, the text leaves it out.
        std::string format = "{}";  ///< For a number in the text, as {fmt} reads it.
    };
    using Row = std::vector<Cell>;

    template <class T>
    static Value maybe(const std::optional<T>& value) {
        return value ? Value(*value) : Value();
    }

    /// Throws `InputError` unless the row has the keys of the first, in their order.
    void add_row(Row row);
    [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }

    /// Aligned columns, with a dash for a missing value.
    [[nodiscard]] std::string text() const;
    /// A line of keys, then the rows, quoted as in RFC 4180. Numbers keep every digit; a missing value is empty.
    [[nodiscard]] std::string csv() const;
    /// That first line alone, for rows like this one.
    [[nodiscard]] static std::string csv_keys(const Row& row);
    /// An array with an object for each row; a missing value is null.
    [[nodiscard]] std::string json() const;

    /// Writes `csv()` whole or not at all; throws `ResourceError`.
    void save_csv(const std::filesystem::path& path) const;

private:
    std::vector<Row> rows_;
};

}  // namespace lumr
