// The bounds of data on a box.
#pragma once

#include <lumr/io/fields/field_placement.hpp>
#include <lumr/tiles/features/bounds.hpp>

namespace lumr {

/// The data jump at the edges between their cells. Beyond their extent, and where they have gaps, they have no values
/// but the mark of those gaps.
features::Bounds bounds_of_field(const PlacedField& field, const features::Box& box);

}  // namespace lumr
