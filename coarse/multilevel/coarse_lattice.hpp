// Which lines the next grid keeps.
#pragma once

#include <lumr/tiles/boxes/cover.hpp>

namespace lumr::multilevel {

/// Refined tiles are coarsened first, along every axis, until the levels are even. From then on, two cells are joined
/// only if they stay below a width that doubles from grid to grid. So only the axis along which points are strongly
/// linked is coarsened, and a smoother by points is enough on long cells and uneven lines.
class LatticeCoarsening {
public:
    /// A cell counts as `stretch` times as wide as it is, along each axis: 1 / sqrt(k) evens out an anisotropy.
    LatticeCoarsening(const TileMap& map, const std::array<double, max_axes>& stretch);

    /// It keeps the sides of the boxes, and differs from the present lattice unless no box has two cells along an axis.
    [[nodiscard]] Lattice next(const Cover& cover);

private:
    [[nodiscard]] double position_of(int axis, std::int64_t line) const;
    [[nodiscard]] std::vector<std::int64_t> lines_to_keep(const Cover& cover, int axis) const;

    TileMap map_;
    std::array<double, max_axes> stretch_;
    double widest_ = 0;       ///< What two cells may measure together.
    double whole_ = 0;        ///< Beyond which that makes no difference.
    bool backwards_ = false;  ///< Pairing from either end in turn, no cell is left over twice.
};

}  // namespace lumr::multilevel
