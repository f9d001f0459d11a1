// The tables of fields. The first byte chooses the layout.
#include <lumr/io/arrays/number_table.hpp>

#include <algorithm>
#include <cmath>

#include <lumr/io/files/text_file.hpp>

#include "fuzz/fuzzer.hpp"

void lumr::test::fuzz(std::string_view bytes) {
    if (bytes.empty()) return;
    TableLayout layout;
    if (std::string_view(" \t,;|").find(bytes[0]) != std::string_view::npos) layout.separator = bytes[0];
    if (bytes[0] >= '0' && bytes[0] <= '9') layout.skip_lines = bytes[0] - '0';

    const NumberTable table = parse_number_table(decode_text(bytes.substr(1), "table"), "table", layout);
    require(!table.values.empty() && table.values.size() == table.rows * table.columns, "a table is a full rectangle");
    require(std::ranges::all_of(table.values, [](double value) { return std::isfinite(value); }), "values are finite");
}
