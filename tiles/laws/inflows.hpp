// Boundary conditions that are not linear in u: radiation, u in a flux or a transfer, and a derivative where k reads u.
#pragma once

#include <lumr/tiles/model/laws.hpp>

namespace lumr {

/// An entry as a linear one, and the inflow that this leaves out, if any.
struct SplitCondition {
    BoundaryCondition linear;
    InflowLaw rest = {};
    BoundaryCondition data_of_rest = {};  ///< The entry, with only what that reads.
};

SplitCondition split_condition(BoundaryCondition entry, const Conductivity& k);

/// Where k reads u, a `robin` entry is an inflow as a whole, unless its a is the number 0. Throws `InputError` if that
/// is seen to be 0 in places.
void refuse_robin_values(const Problem& problem, const Tessellation& tessellation);

/// The value or the slope of an inflow, all over a face that has one u. Refers to the law and the face.
Coefficient density_of(const InflowLaw& law, const FaceShape& face, double u, double Inflow::*part);

/// For `Laws::areas`.
BoundaryCondition area_of(BoundaryCondition entry, bool has_inflow);

/// One for each radiating entry whose temperatures look like degrees Celsius or are below 0, given the highest u.
std::vector<std::string> celsius_warnings(const Problem& problem, const Tessellation& tessellation, double highest_u);

}  // namespace lumr
