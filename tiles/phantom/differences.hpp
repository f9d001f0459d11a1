// The paper's finite differences, on a tile's grid or on the coarse grid of cross-points.
#pragma once

#include <vector>

#include <lumr/tiles/model/model.hpp>
#include <lumr/tiles/phantom/corner_weights.hpp>
#include <lumr/tiles/phantom/tile_shape.hpp>
#include <lumr/tiles/stencil.hpp>

namespace lumr {

/// The equation of one grid point.
struct DifferenceRow {
    enum class Kind { pde, fixed, derivative };
    Kind kind = Kind::pde;
    /// Five points, k at the midpoints of the links; a normal derivative is one-sided and of first order.
    Star star;
    /// What is left of a PDE row if the derivatives in y are dropped, or those in x: its center then.
    double center_along_x = 0;
    double center_along_y = 0;
    double sum = 0;  ///< Of the star's entries, but free of their rounding.
};

/// Rows carry the paper's scaling, which decides the iteration counts: a PDE row is multiplied by its tile's hx hy,
/// and a boundary row stays as written. Both are first brought to units in which k and the domain are of order one,
/// so that neither kind of row can hide the other's residual; the paper's problems are in such units already.
class Differences {
public:
    enum class Grid { fine, coarse };

    explicit Differences(const Model& model);

    [[nodiscard]] std::vector<DifferenceRow> rows(const TileShape& tile, const std::vector<Node>& nodes,
                                                  Grid grid) const;
    [[nodiscard]] std::vector<double> loads(const TileShape& tile, const std::vector<Node>& nodes) const;
    /// The factor on a tile's PDE rows.
    [[nodiscard]] double scale(const TileShape& tile) const { return tile.grid.hx() * tile.grid.hy() / k_unit_; }

private:
    [[nodiscard]] std::vector<Segment> conditions_at(const TileShape& tile, Node node) const;
    [[nodiscard]] RobinForm normalised_form(const Segment& segment, Point point) const;
    [[nodiscard]] double step(const TileShape& tile, Node node, Side toward, Grid grid) const;
    [[nodiscard]] std::vector<LinkedPoint> linked_points(const TileShape& tile, const std::vector<Node>& nodes,
                                                         Grid grid) const;
    [[nodiscard]] std::vector<DifferenceRow> pde_rows(const TileShape& tile, const std::vector<Node>& nodes,
                                                      Grid grid) const;
    [[nodiscard]] DifferenceRow boundary_row(const TileShape& tile, Node node, Grid grid) const;

    const Tessellation& tessellation_;
    const Equation& equation_;
    const Boundary& boundary_;
    const FloatingPieces& floating_;
    const std::optional<GridFunction>& nodal_source_;
    Convection convection_;
    CornerWeights corner_weights_;
    double k_unit_;
    double length_unit_;
};

}  // namespace lumr
