// From a model to the stencils, loads and fixed points of a `BoxMatrix`, by the cells of the conservative scheme.
#pragma once

#include <vector>

#include <lumr/interface/boxes/box_matrix.hpp>
#include <lumr/tiles/conservative/source_sums.hpp>
#include <lumr/tiles/model/fixed_point.hpp>
#include <lumr/tiles/model/row_scales.hpp>

namespace lumr::multilevel {

/// Whether c, a transfer term or a ground may make the sum of a row differ from zero.
bool has_row_sums(const Model& model);

/// Of this rank's leaves.
struct Assembled {
    RowScales scales;
    SourceSums sources;
};

/// Writes each leaf's own part of the load, and of the stencils unless they are null: one visit lets formulas share
/// their work. `nodal_source` is null, or has all the tiles that the leaves touch.
Assembled assemble_leaves(const Model& model, const GridFunction* nodal_source, const BoxMatrix& matrix,
                          std::span<double> load, Stencils<double>* stencils);

/// This rank's unknowns whose value a boundary condition or a region gives, in order. Every rank calls it.
std::vector<FixedPoint> fixed_points_of(const Model& model, const BoxMatrix& matrix);

}  // namespace lumr::multilevel
