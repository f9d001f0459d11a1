// Boundary conditions that are not linear in u: radiation, u in a flux or a transfer, and a derivative where k reads u.
#pragma once

#include <lumr/tiles/model/laws.hpp>

namespace lumr {

/// An entry as a linear one, and the inflow that this leaves out, if any.
struct SplitCondition {
    BoundaryCondition linear;
    InflowLaw rest = {};
};

/// A flux keeps its value at `typical_u` in its linear part, where a narrow spot of it gets its right share.
SplitCondition split_condition(BoundaryCondition entry, const Conductivity& k, double typical_u);

/// For `Laws::areas`.
BoundaryCondition area_of(BoundaryCondition entry, bool has_inflow);

/// One for each radiating entry whose temperatures look like degrees Celsius, given the highest u.
std::vector<std::string> celsius_warnings(const Problem& problem, const Tessellation& tessellation, double highest_u);

}  // namespace lumr
