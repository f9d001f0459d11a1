// Between the types of two dimensions and those of any.
#pragma once

#include <algorithm>
#include <vector>

#include <lumr/tiles/geometry.hpp>

namespace lumr {

constexpr Index place_of(TileId id) {
    return {id.column, id.row, 0};
}

constexpr TileId id_of(const Index& place) {
    return {static_cast<int>(place[0]), static_cast<int>(place[1])};
}

inline std::vector<Index> places_of(const std::vector<TileId>& ids) {
    std::vector<Index> places(ids.size());
    std::ranges::transform(ids, places.begin(), place_of);
    return places;
}

inline std::vector<TileId> ids_of(const std::vector<Index>& places) {
    std::vector<TileId> ids(places.size());
    std::ranges::transform(places, ids.begin(), id_of);
    return ids;
}

constexpr Position position_of(Point point) {
    return {point.x, point.y, 0};
}

}  // namespace lumr
