// Maps of levels, on tile lines that they must divide or be divided by.
#include <lumr/tiles/tessellation.hpp>

#include "fuzz/fuzzer.hpp"

void lumr::test::fuzz(std::string_view bytes) {
    const auto read = Tessellation::from_map({0, 1}, {-1, 0.1, 3}, bytes, {2, 3});
    require(Tessellation::from_map(read.x_lines(), read.y_lines(), read.map(), read.cells()).levels() == read.levels(),
            "a map reads back as it was printed");
    for (const TileId id : read.tiles()) {
        const TileGrid grid = read.grid(id);
        require(read.locate({grid.x(1), grid.y(1)}) == id, "a point inside a tile is located there");
    }
}
