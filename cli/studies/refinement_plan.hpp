// The grids of a refinement study, and the order of convergence that their errors show.
#pragma once

#include <optional>
#include <vector>

#include <lumr/tiles/tessellation.hpp>

namespace lumr::cli {

/// Each list of grids starts at level 0, which they share, and rises a level at a time.
struct RefinementPlan {
    std::vector<Tessellation> global;       ///< Every tile at the level.
    std::vector<Tessellation> local;        ///< The map capped at the level; empty if that is the same as `global`.
    std::optional<Tessellation> reference;  ///< Everywhere twice as fine as the finest of the others.
};

/// Up to `levels`; the global grids stop sooner where they, or the reference, would have more than `max_cells` cells.
RefinementPlan plan_refinement(const Tessellation& map, int levels, double max_cells, bool needs_reference);

/// The p of an error C h^p, from the errors before and after halving h. A reference that is only `reference_gap`
/// levels finer hides its own error, which is allowed for. None if no p fits.
std::optional<double> observed_order(double coarse_error, double fine_error, std::optional<int> reference_gap);

}  // namespace lumr::cli
