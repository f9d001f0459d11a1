// The flow through the boundary and into held regions, as the conservative scheme itself counts it.
#pragma once

#include <functional>
#include <optional>

#include <lumr/interface/discretisation.hpp>
#include <lumr/tiles/conservative/source_sums.hpp>
#include <lumr/tiles/model/fixed_point.hpp>

namespace lumr {

/// A point's *surplus* is what its balance lacks where u is given, f - A u: that much leaves the domain there.
using SurplusVisit = std::function<void(const FixedPoint& point, double surplus)>;

/// `for_each_surplus` visits this rank's fixed points. `all_rows` is the sum of all rows of A u, unless there is
/// neither convection nor c. The outflows balance the sources to within the solver's residual. Every rank calls it.
Flows flows_by_balance(const Model& model, const GridFunction& u,
                       const std::function<void(const SurplusVisit&)>& for_each_surplus, const SourceSums& sources,
                       std::optional<double> all_rows);

}  // namespace lumr
