// The sizes and the centres of a block's cells, in any geometry.
#pragma once

#include <array>
#include <vector>

#include <lumr/tiles/domain/cell_block.hpp>
#include <lumr/tiles/domain/sampling.hpp>

namespace lumr {

class CellMeasures {
public:
    Extent cells;                                      ///< Counted from the block's first.
    std::array<std::vector<double>, max_axes> widths;  ///< A single 1 along an axis that the domain lacks.
    // Along x: the girth at each centre; each width times the mean girth; and how that tilts the shares outwards.
    std::vector<double> girths, lengths, tilts;

    void move_to(const CellBlock& block, Geometry geometry) {
        dimension_ = block.dimension();
        cells = Extent{{}, block.nodes().high - block.nodes().low}.all_cells();
        has_centres_ = false;
        for (int axis = dimension_; axis < max_axes; ++axis) widths[axis].assign(1, 1.0);
        for (int axis = 0; axis < dimension_; ++axis) block.measure_cells(axis, widths[axis], lines_.along[axis]);
        lengths = widths[0];
        girths.assign(lengths.size(), 1.0);
        tilts.assign(lengths.size(), 0.0);
        for (std::size_t i = 0; geometry != Geometry::cartesian && i < lengths.size(); ++i) {
            const double centre = lines_.along[0][i];
            const double inner = mean_girth(geometry, centre - widths[0][i] / 2, centre);
            const double outer = mean_girth(geometry, centre, centre + widths[0][i] / 2);
            girths[i] = girth_at(geometry, centre);
            lengths[i] *= (inner + outer) / 2;
            tilts[i] = (outer - inner) / (outer + inner);
        }
    }

    /// They are made when they are needed.
    const Points& centres() {
        if (!std::exchange(has_centres_, true)) centres_.assign_grid(lines_.arrays());
        return centres_;
    }

    [[nodiscard]] double volume_of(const Index& cell) const {
        return lengths[cell[0]] * widths[1][cell[1]] * widths[2][cell[2]];
    }
    /// One corner's share of that.
    [[nodiscard]] double share_of(const Index& cell, int corner) const {
        return volume_of(cell) * (1 + ((corner & 1) == 1 ? 1 : -1) * tilts[cell[0]]) / (1 << dimension_);
    }
    /// The area through which the edge from this corner along an axis conducts.
    [[nodiscard]] double section_of(const Index& cell, int corner, int axis) const {
        if (axis > 0) return 2 * share_of(cell, corner) / widths[axis][cell[axis]];
        return girths[cell[0]] * widths[1][cell[1]] * widths[2][cell[2]] / (1 << (dimension_ - 1));
    }

private:
    int dimension_ = 0;
    Points lines_;
    Points centres_;
    bool has_centres_ = false;
};

}  // namespace lumr
