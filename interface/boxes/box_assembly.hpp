// From a model to the stencils, loads and fixed points of a `BoxMatrix`, by the cells of the conservative scheme.
#pragma once

#include <vector>

#include <lumr/interface/boxes/box_matrix.hpp>
#include <lumr/tiles/conservative/cell_assembly.hpp>
#include <lumr/tiles/model/fixed_point.hpp>
#include <lumr/tiles/model/row_scales.hpp>

namespace lumr::multilevel {

/// Whether the sum of a row may differ from zero.
bool has_row_sums(const Model& model);
/// Whether it has c u or b . grad u.
bool may_absorb(const Model& model);

CellBlock cells_of(const Model& model, const BoxMatrix& matrix, const Box& box);
/// From one point of a box on.
NodalRows rows_from(Stencils<double>& stencils, const Box& box, const Index& first);

/// Adds to each unknown the parts that its tied points have, and leaves zeros there. Every rank calls it.
void collect_tied(const BoxMatrix& matrix, std::span<double> parts);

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
