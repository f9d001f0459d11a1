// Figures of a grid function, over all ranks.
#pragma once

#include <span>

#include <lumr/tiles/grid_function.hpp>

namespace lumr {

struct Summary {
    double min = 0;
    double max = 0;
    double integral = 0;  ///< Each point counts for its share of the cells around it.
};

Summary summarise_tile(const GridFunction& u, const Index& place);
Summary summarise(const GridFunction& u);

/// The largest difference from `exact` at a grid point. Where one of a tile's `interpolated` sides meets a coarser
/// tile, only the coarser tile's points are grid points.
double max_error(const GridFunction& u, const Coefficient& exact, std::span<const Side> interpolated = {});

}  // namespace lumr
