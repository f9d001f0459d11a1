// The re-entrant corners that a problem names, checked against its domain and its conditions.
#pragma once

#include <vector>

#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// Throws `InputError` unless the point is a re-entrant corner of the domain and the exponent lies between 0 and 1.
void check_corner(const Corner& corner, const Tessellation& tessellation);

/// A corner, moved onto its tile lines exactly, and the open rectangle that its three tiles span.
struct CornerPatch {
    Corner corner;
    Point low;
    Point high;
};

/// Throws `InputError` if one of the problem's corners fails `check_corner`, is given twice, or has no value u0 that
/// the conditions on both its sides fix.
std::vector<CornerPatch> corner_patches(const Model& model);

}  // namespace lumr
