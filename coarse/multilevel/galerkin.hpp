// The matrix of a coarser grid: R A P, box by box.
#pragma once

#include <lumr/coarse/multilevel/axis_transfer.hpp>

namespace lumr::multilevel {

enum class Product {
    exact,
    /// For symmetric links along the axes only, and keeps them so. Links along the coarsened axis join in series, and
    /// those across it side by side. In three dimensions that saves three quarters of the work, but it needs a smooth
    /// matrix: Ashby and Falgout, Nucl. Sci. Eng. 124 (1996).
    lumped
};

/// Gives `coarse` its stencils and its kinds. A box's product needs nothing of the others, since its sides are kept.
template <class Real>
void make_coarse_matrix(const Grid<Real>& fine, const AxisTransfer<Real>& transfer, Grid<Real>& coarse,
                        Product product = Product::exact);

}  // namespace lumr::multilevel
