// The matrix of a coarser grid: R A P, box by box.
#pragma once

#include <lumr/coarse/multilevel/axis_transfer.hpp>

namespace lumr::multilevel {

/// Gives `coarse` its stencils and its kinds. A box's product needs nothing of the others, since its sides are kept.
template <class Real>
void make_coarse_matrix(const Grid<Real>& fine, const AxisTransfer<Real>& transfer, Grid<Real>& coarse);

}  // namespace lumr::multilevel
