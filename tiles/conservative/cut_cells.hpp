// The cells of a block whose centres cannot stand for them, and what the conservative scheme takes in their place.
#pragma once

#include <optional>
#include <vector>

#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// For each axis, as `Conduction::edges_along` gives them.
using EdgeConductivities = std::array<features::Corners, max_axes>;

/// Of a cell that these components of k cut. Those that are alike are one object.
EdgeConductivities edge_conductivities(const std::array<const features::Subject*, max_axes>& k,
                                       const features::Box& cell, Geometry geometry);

/// Only what cuts the cell has a value.
struct CutCell {
    Index cell;  ///< Counted from the block's first.
    std::optional<EdgeConductivities> k = {};
    bool is_oblique = false;  ///< Whether k jumps across the grid lines.
    std::array<std::optional<double>, max_axes> b = {};
    std::optional<features::Corners> c = {};  ///< Its integral, shared among the corners.
};

std::vector<CutCell> cut_cells_of(const Model& model, const CellBlock& block);

struct CutLoad {
    Index cell;
    features::Corners shares;
    bool replaces_centre;  ///< Otherwise it is a point source, and adds to the cell's f.
};

std::vector<CutLoad> cut_loads_of(const Model& model, const CellBlock& block);

}  // namespace lumr
