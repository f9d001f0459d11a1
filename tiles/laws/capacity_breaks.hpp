// A capacity may have a narrow peak in u, as latent heat gives it. A step must store all of that, however far it takes
// u, so it integrates the capacity piece by piece. A jump in any other law is found in the same way.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/features/box.hpp>

namespace lumr {

/// Values within `range`, in order, between which these capacities neither jump nor change much. They are sampled at a
/// few of the points, and at 65,536 values of u.
std::vector<double> capacity_breaks(std::span<const Coefficient> capacities, const Points& points,
                                    const features::Interval& range);

/// The next such value on the way from one u to another, or that other, at one place. It needs the capacity's bounds.
double next_break(const Coefficient& capacity, features::Box place, double from, double to);

/// A value within `range` at which a law jumps, at any of a few of the points.
std::optional<double> jump_in_u(const Coefficient& law, const Points& points, const features::Interval& range);

}  // namespace lumr
