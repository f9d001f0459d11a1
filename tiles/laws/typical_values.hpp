// A glance at the values that a problem gives, for what u is likely to be. It is the same on every rank.
#pragma once

#include <vector>

#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/problem.hpp>

namespace lumr {

/// Those of the values at these points that are finite.
std::vector<double> finite_values(const Coefficient& coefficient, const Points& points);

/// The middles of some tiles' sides on the boundary, to which an entry applies.
Points spots_on(const BoundaryCondition& entry, const Tessellation& tessellation);
/// The finite values of a coefficient at those where the entry's condition holds; or the number that it is.
std::vector<double> values_on(const BoundaryCondition& entry, const Coefficient& coefficient,
                              const Tessellation& tessellation);

/// The values and ambients of a problem at one time.
std::vector<double> given_values(const Problem& problem, const Tessellation& tessellation);

}  // namespace lumr
