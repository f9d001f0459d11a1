// The tiles around one grid point.
#pragma once

#include <array>
#include <optional>

#include <lumr/tiles/domain/faces.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// The space around a point has a *sector* for each corner of a cell, with a bit for each axis along which it lies
/// beyond the point. Only those count that are joined to the point's own tile, from one to the next across their sides.
class Surroundings {
public:
    Surroundings(const Tessellation& tessellation, const Index& tile, const Index& node);

    /// How many of the tile's cells make one of the coarsest tile around.
    [[nodiscard]] std::int64_t coarsening() const { return coarsening_; }
    /// An axis along which the point lies between two points of that tile, and so hangs.
    [[nodiscard]] std::optional<int> hanging_axis() const;

    /// Calls `visit(face)` for the faces on the boundary that touch the point, or a point that hangs on it.
    template <class Visit>
    void for_each_boundary_face(const Visit& visit) const {
        for (int sector = 0; has_gap_ && sector < sectors(); ++sector) {
            for (int axis = 0; is_joined_[sector] && axis < tessellation_.dimension(); ++axis) {
                if (levels_[sector ^ 1 << axis] != Tessellation::absent) continue;
                const Face face = face_of(sector, axis);
                if (!tessellation_.is_on_boundary(face.tile, face.side)) continue;
                visit(face);
                for (int along = 0; along < tessellation_.dimension(); ++along) {
                    const int sign = corner_step(sector)[along] == 1 ? 1 : -1;
                    for (int step = along == axis ? 0 : cells_to_next_unknown(sector, along) - 1; step > 0; --step)
                        visit(Face{face.tile, face.side, face.at + step_along(along, sign * step)});
                }
            }
        }
    }

private:
    static constexpr int most_sectors = 1 << max_axes;

    [[nodiscard]] int sectors() const { return 1 << tessellation_.dimension(); }
    [[nodiscard]] Index place_of(int sector) const;
    /// The face at the point of the sector's own cell, across an axis.
    [[nodiscard]] Face face_of(int sector, int normal) const;
    /// Along the sector's edge in that direction, in its own cells. They are several if a coarser tile has the edge
    /// too.
    [[nodiscard]] int cells_to_next_unknown(int sector, int along) const;
    void join(int sector);

    const Tessellation& tessellation_;
    Index tile_;
    Index node_;
    int level_;
    std::array<int, most_sectors> levels_{};
    std::array<bool, most_sectors> is_joined_{};
    bool has_gap_ = false;
    std::int64_t coarsening_ = 1;
};

}  // namespace lumr
