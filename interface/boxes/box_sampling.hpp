// A function of position as a vector on the leaves of a `BoxMatrix`. Every rank calls these.
#pragma once

#include <lumr/interface/boxes/box_matrix.hpp>
#include <lumr/tiles/model/model.hpp>

namespace lumr::multilevel {

/// At every point of every leaf.
Array values_on_leaves(const Model& model, const BoxMatrix& matrix, const Coefficient& function);

/// If a formula jumps, or has a peak between the points, replaces the values at the unknowns by its means over their
/// shares of the cells, weighted by the capacity. The model must have laws.
void take_means_if_rough(const Model& model, const BoxMatrix& matrix, const Coefficient& function,
                         std::span<double> values);

}  // namespace lumr::multilevel
