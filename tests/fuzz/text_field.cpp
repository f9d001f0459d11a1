// ESRI grids, and tables with coordinates or labels. The bits of the first byte choose the keys.
#include <bitset>

#include "fuzz/placed_field.hpp"

void lumr::test::fuzz(std::string_view bytes) {
    if (bytes.empty()) return;
    const std::bitset<4> keys(static_cast<unsigned char>(bytes[0]));
    FieldSource source{.name = "k"};
    if (keys[0]) source.shape = {2, 2};
    if (keys[1]) source.first_row = FirstRow::bottom;
    if (keys[2]) source.column = "v";
    source.layout.takes_nan = keys[3];
    check_field(bytes.substr(1), source);
}
