// What each rank finds on its own tiles, made known to all.
#pragma once

#include <vector>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/tiles/grid_function.hpp>

namespace lumr {

/// A value for each place, on every rank, from the rank that holds its tile in `u`.
template <class Value, class OfTile>
std::vector<Value> by_place(const GridFunction& u, const OfTile& of_tile) {
    struct Entry {
        std::size_t place;
        Value value;
    };
    std::vector<Entry> mine;
    for (const Index& tile : u.places()) mine.push_back({u.tessellation().number_of(tile), of_tile(tile)});
    std::vector<Value> all(u.tessellation().levels().size());
    for (const Entry& entry : gather_all(u.communicator(), std::move(mine))) all[entry.place] = entry.value;
    return all;
}

}  // namespace lumr
