// Figures of a grid function, over all ranks.
#pragma once

#include <vector>

#include <lumr/tiles/grid_function.hpp>
#include <lumr/tiles/model/boundary.hpp>

namespace lumr {

struct Summary {
    double min = 0;
    double max = 0;
    double integral = 0;  ///< By the trapezoidal rule.
};

Summary summarise_tile(const TileGrid& grid, std::span<const double> u);
Summary summarise(const GridFunction& u);

/// The largest difference from `exact` at a grid point. Where one of a tile's `interpolated` sides meets a coarser
/// tile, only the coarser tile's points are grid points.
double max_error(const GridFunction& u, const Coefficient& exact, std::span<const Side> interpolated = {});

/// For each entry of the boundary, the integral of -k du/dn, by one-sided differences of second order.
std::vector<double> outflow_by_differences(const GridFunction& u, const Conductivity& k, const Boundary& boundary);

}  // namespace lumr
