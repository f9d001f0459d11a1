// ESRI grids, and tables with coordinates or labels. The bits of the first byte choose the keys and the dimension.
#include <bitset>

#include "fuzz/placed_field.hpp"

void lumr::test::fuzz(std::string_view bytes) {
    if (bytes.empty()) return;
    const std::bitset<8> keys(static_cast<unsigned char>(bytes[0]));
    FieldSource source{.name = "k"};
    const std::size_t dimension = !keys[7] ? 2 : keys[6] ? 3 : 1;
    if (keys[0]) source.shape.assign(dimension, 2);
    if (keys[1]) source.first_row = FirstRow::bottom;
    if (keys[2]) source.column = "v";
    source.layout.takes_nan = keys[3];
    check_field(bytes.substr(1), source, dimension);
}
