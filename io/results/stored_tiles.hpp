// The group /tiles of a result file: where each tile lies, and the values of all, one state after the other.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <lumr/io/files/hdf5_file.hpp>
#include <lumr/tiles/grid_function.hpp>

namespace lumr {

inline constexpr auto values_dataset = "tiles/values";

/// The tables that say where each tile lies and where its values start: a function of the tessellation alone.
struct TileTables {
    std::vector<Index> tiles;
    std::size_t index_columns;
    std::size_t bounds_columns;
    std::vector<std::int64_t> index;
    std::vector<double> bounds;
    std::uint64_t points = 0;

    explicit TileTables(const Tessellation& tessellation);

    [[nodiscard]] std::uint64_t start(std::size_t tile) const {
        return tile == tiles.size() ? points : index[(tile + 1) * index_columns - 1];
    }
    [[nodiscard]] std::uint64_t bytes() const { return (index.size() + bounds.size()) * sizeof(double); }
    void write(hdf5::File& file) const;
};

inline constexpr std::uint64_t slab_points = 1 << 16;

/// Calls `transfer(tiles, start, count)` for runs of tiles that are neighbours in the file. A call to HDF5 for each
/// small tile would be slow, and one for all would need a copy of the whole solution.
template <class Transfer>
void for_each_slab(const TileTables& tables, Transfer transfer) {
    for (std::size_t first = 0, end = 1; first < tables.tiles.size(); first = end++) {
        const std::uint64_t start = tables.start(first);
        while (end < tables.tiles.size() && tables.start(end) - start < slab_points) ++end;
        transfer(std::span(tables.tiles).subspan(first, end - first), start, tables.start(end) - start);
    }
}

/// One of the states in a file, counted from 0. A steady result has a single one.
struct StoredState {
    std::uint64_t number = 0;
    std::uint64_t out_of = 1;
};

/// Throws `InputError` or `hdf5::Failure` if the group is not sound.
GridFunction read_tiles(const hdf5::File& file, const Tessellation& tessellation, StoredState state,
                        bool must_be_finite);

}  // namespace lumr
