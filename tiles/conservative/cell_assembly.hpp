// The conservative scheme on one block, in any dimension: the balance of each point's share of the block's cells.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include <lumr/tiles/conservative/boundary_shares.hpp>
#include <lumr/tiles/conservative/cell_measures.hpp>
#include <lumr/tiles/conservative/cut_cells.hpp>
#include <lumr/tiles/conservative/source_sums.hpp>
#include <lumr/tiles/domain/cell_block.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/model/link.hpp>
#include <lumr/tiles/model/model.hpp>
#include <lumr/tiles/model/row_scales.hpp>

namespace lumr {

/// The rows of a block's points. Each array starts at the block's first point, and is null if it is not wanted.
struct NodalRows {
    Index stride = {};
    std::array<double*, max_axes> forward = {};   ///< The entries for the next point along each axis,
    std::array<double*, max_axes> backward = {};  ///< and for the one before.
    /// The rows' sums come in place of the diagonal, which beside strong links would lose them to rounding.
    double* sums = nullptr;
};

bool holds_ground(const Model& model, const CellBlock& block);

/// A cell takes k, b, c and f at its centre. It shares its link along each axis evenly among its edges along that axis,
/// and c and f among its corners, so a jump on a grid line is exact and nothing is evaluated on the boundary. Fitted
/// convection tilts these shares downstream, and a round body outwards. A `CutCell` brings its own shares. One object
/// serves one thread.
class CellAssembler {
public:
    /// `nodal_source` is null, or the model's on all the tiles of the blocks to come.
    CellAssembler(const Model& model, const GridFunction* nodal_source);
    CellAssembler(const CellAssembler&) = delete;

    /// Adds the block's part of the rows, with or without the transfer terms of its boundary and its ground.
    void add_operator(const CellBlock& block, const NodalRows& rows, bool with_boundary);
    /// Adds its part of the loads, with those of its boundary faces.
    void add_load(const CellBlock& block, double* load, const Index& stride);

    /// Of the blocks so far.
    [[nodiscard]] const RowScales& scales() const { return scales_; }
    /// Of the blocks so far.
    [[nodiscard]] const SourceSums& sources() const { return sources_; }

private:
    /// A value for each cell, row by row, with a zero before and after each row.
    using Padded = std::vector<double>;
    /// The cells' `CellLink`s along one axis. The first two are what one edge gives to the matrix.
    struct Links {
        Padded forward, backward, tilt;
    };
    static constexpr int no_axis = -1;

    void move_to(const CellBlock& block);
    void sample_cells(const Coefficient& coefficient, std::vector<double>& values);
    /// Calls `visit(row, first, padded, section)` for each row of cells: where it starts among the samples and in a
    /// padded array, and the product of its widths across x.
    template <class Visit>
    void for_each_row_of_cells(const Visit& visit) const;

    [[nodiscard]] std::size_t padded_index(const Index& cell) const {
        return Extent{{-1, 0, 0}, cells_.high}.index_of(cell);
    }

    /// Samples k, b and c on the block, and makes the links.
    void weigh_cells();
    void sample_conductivity(int axis);
    void weigh_along(int axis);
    void weigh_flow_along(int axis);
    [[nodiscard]] CellLink link_along(int axis, double conductance, double velocity, double reaction) const;
    /// Returns the diagonal of a point amid cells like the first.
    double note_scales();

    /// One corner's share of a density on each cell.
    const Padded& corner_shares(const std::vector<double>& density);
    /// Adds each cell's amount to its corners; or, for a link along an axis, to those at one `end` of that axis.
    void share_out(const Padded& amounts, double* nodal, const Index& stride, int link_axis = no_axis, int end = 0);
    /// Adds the links of the cut cells edge by edge, and takes them out of `links_`.
    void add_cut_links(const NodalRows& rows, int axis);
    void add_cut_shares(const Index& cell, features::Corners shares, double* nodal, const Index& stride) const;
    /// What makes div(b u) of b . grad u: each link and each face on the boundary carries b u out of a point's share.
    void add_carried(const NodalRows& rows);
    void add_nodal_source(double* load, const Index& stride);
    void add_boundary(double BoundaryShare::*part, double* nodal, const Index& stride);

    const Model& model_;
    const GridFunction* nodal_source_;
    int dimension_;
    std::array<bool, max_axes> tilts_downstream_{};
    bool tilts_;     ///< Along any axis, for any reason.
    bool conducts_;  ///< Unless the model's laws have k.
    RowScales scales_;
    SourceSums sources_;

    std::optional<CellBlock> block_;  ///< The one that all below belongs to.
    CellMeasures measures_;
    const Extent& cells_ = measures_.cells;
    const std::array<std::vector<double>, max_axes>& widths_ = measures_.widths;
    bool is_weighed_ = false;
    std::array<Links, max_axes> links_;
    std::vector<CutCell> cuts_;
    std::int64_t sharp_corners_ = 0;  ///< In the component of k that has the most.
    std::vector<double> k_, c_, f_;
    std::array<std::vector<double>, max_axes> b_;
    Padded shares_, tilted_;
};

}  // namespace lumr
