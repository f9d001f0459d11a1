#include <lumr/tiles/domain/surroundings.hpp>

#include <algorithm>

namespace lumr {

Surroundings::Surroundings(const Tessellation& tessellation, const Index& tile, const Index& node)
    : tessellation_(tessellation), tile_(tile), node_(node), level_(tessellation.level_at(tile)) {
    int own = 0;
    for (int sector = 0; sector < sectors(); ++sector) {
        const Index place = place_of(sector);
        if (place == tile) own = sector;
        levels_[sector] = tessellation.level_at(tessellation.wrapped(place));
        has_gap_ = has_gap_ || levels_[sector] == Tessellation::absent;
    }
    join(own);
}

void Surroundings::join(int sector) {
    if (is_joined_[sector] || levels_[sector] == Tessellation::absent) return;
    is_joined_[sector] = true;
    coarsening_ = std::max(coarsening_, std::int64_t{1} << std::max(0, level_ - levels_[sector]));
    for (int across = 1; across < sectors(); across *= 2) join(sector ^ across);
}

Index Surroundings::place_of(int sector) const {
    Index place = tile_;
    for (int axis = 0; axis < tessellation_.dimension(); ++axis) {
        const bool is_beyond = corner_step(sector)[axis] == 1;
        if (!is_beyond && node_[axis] == 0) --place[axis];
        if (is_beyond && node_[axis] == tessellation_.cell_counts()[axis] << level_) ++place[axis];
    }
    return place;
}

std::optional<int> Surroundings::hanging_axis() const {
    for (int axis = 0; axis < tessellation_.dimension(); ++axis) {
        if (node_[axis] % coarsening_ != 0) return axis;
    }
    return std::nullopt;
}

int Surroundings::cells_to_next_unknown(int sector, int along) const {
    if (tessellation_.dimension() < 3 || hanging_axis()) return 1;
    int coarsest = levels_[sector];
    for (int other = 0; other < sectors(); ++other) {
        if (is_joined_[other] && corner_step(other)[along] == corner_step(sector)[along])
            coarsest = std::min(coarsest, levels_[other]);
    }
    return 1 << (levels_[sector] - coarsest);
}

Face Surroundings::face_of(int sector, int normal) const {
    Face face{place_of(sector), side_of(normal, corner_step(sector)[normal] == 0)};
    const int level = levels_[sector];
    const int finer = std::max(level, level_);
    for (int axis = 0; axis < tessellation_.dimension(); ++axis) {
        if (axis == normal) continue;
        // The sector's cell on the finer of the two grids, counted from the first of the point's own tile.
        const std::int64_t cell = (node_[axis] << (finer - level_)) - 1 + corner_step(sector)[axis];
        const std::int64_t start = (face.tile[axis] - tile_[axis]) * (tessellation_.cell_counts()[axis] << finer);
        face.at[axis] = (cell - start) >> (finer - level);
    }
    face.tile = tessellation_.wrapped(face.tile);
    return face;
}

}  // namespace lumr
