#include <lumr/io/results/stored_tiles.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include <lumr/core/error.hpp>

namespace lumr {

TileTables::TileTables(const Tessellation& tessellation)
    : tiles(tessellation.places()),
      index_columns(2 * tessellation.dimension() + 2),
      bounds_columns(2 * tessellation.dimension()) {
    for (const Index& place : tiles) {
        const UniformGrid grid = tessellation.grid_at(place);
        index.insert(index.end(), place.begin(), place.begin() + grid.dimension);
        index.push_back(tessellation.level_at(place));
        index.insert(index.end(), grid.cells.begin(), grid.cells.begin() + grid.dimension);
        index.push_back(static_cast<std::int64_t>(points));
        for (int axis = 0; axis < grid.dimension; ++axis)
            bounds.insert(bounds.end(), {grid.low[axis], grid.high[axis]});
        points += grid.point_count();
        if (points > 1ULL << 60) throw InputError("the tiles have more points than a file can hold");
    }
}

void TileTables::write(hdf5::File& file) const {
    file.write("tiles/index", index, {tiles.size(), index_columns});
    file.write("tiles/bounds", bounds, {tiles.size(), bounds_columns});
}

GridFunction read_tiles(const hdf5::File& file, const Tessellation& tessellation, StoredState state,
                        bool must_be_finite) {
    const TileTables tables(tessellation);
    if (file.read<std::int64_t>("tiles/index", {tables.tiles.size(), tables.index_columns}) != tables.index ||
        file.read<double>("tiles/bounds", {tables.tiles.size(), tables.bounds_columns}) != tables.bounds) {
        throw InputError("/tiles/index and /tiles/bounds do not agree with /tessellation");
    }
    if (const auto length = file.length(values_dataset);
        length % state.out_of != 0 || length / state.out_of != tables.points) {
        const std::string times = state.out_of == 1 ? "" : fmt::format(" at {} times", state.out_of);
        throw InputError(fmt::format("/tiles/values has {} values for {} points{}", length, tables.points, times));
    }
    GridFunction u(tessellation);
    std::vector<double> slab;
    for_each_slab(tables, [&](std::span<const Index> tiles, std::uint64_t start, std::uint64_t count) {
        slab.resize(count);
        file.read_part(values_dataset, state.number * tables.points + start, slab);
        if (must_be_finite && !std::ranges::all_of(slab, [](double value) { return std::isfinite(value); })) {
            throw InputError("/tiles/values holds a NaN or an infinity, though the solve converged");
        }
        const double* next = slab.data();
        for (const Index& place : tiles) {
            const std::span<double> values = u.values_at(place);
            std::copy_n(next, values.size(), values.begin());
            next += values.size();
        }
    });
    return u;
}

}  // namespace lumr
