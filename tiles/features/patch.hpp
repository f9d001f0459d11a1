// Blocks of cells or of faces, by their grid lines; and the whole ground that a coefficient is used on.
#pragma once

#include <vector>

#include <lumr/tiles/domain/cell_block.hpp>
#include <lumr/tiles/features/box.hpp>

namespace lumr::features {

/// It has one line along an axis where it is flat.
class Patch {
public:
    /// Of one tile, or of one of its sides.
    Patch(const Tessellation& tessellation, const UniformGrid& grid);
    Patch(const Tessellation& tessellation, const UniformGrid& grid, Side side);
    Patch(const Tessellation& tessellation, const CellBlock& block);

    [[nodiscard]] Patch shifted(int axis, double distance) const;

    /// The first and the last of its cells.
    [[nodiscard]] const Extent& cells() const { return cells_; }
    [[nodiscard]] Box box(const Extent& cells) const;
    [[nodiscard]] Box cell(const Index& cell) const;

private:
    explicit Patch(const Tessellation& tessellation);

    Box frame_;
    std::array<std::vector<double>, max_axes> lines_{{{0}, {0}, {0}}};
    Extent cells_;
};

/// The same on every rank, so that all treat a cell alike.
struct Ground {
    std::vector<Patch> cover;  ///< No finer anywhere than the grid.
    std::vector<Box> glance;   ///< Some cells from all about.
    double cells = 0;
    double samples = 0;  ///< The budget for a coefficient without bounds.
};

/// The smallest that has all places.
Box box_around(const Tessellation& tessellation);

Ground volume_of(const Tessellation& tessellation, double samples);
/// The sides of these tiles.
Ground surface_of(const Tessellation& tessellation, const std::vector<Index>& tiles, Side side, double samples);

}  // namespace lumr::features
