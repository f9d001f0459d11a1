// The components of k and b, against the axes of the domain.
#pragma once

#include <lumr/tiles/problem.hpp>

namespace lumr {

/// The problem with k.x in place of the components of k that have no axis. Throws `InputError` if a k lacks a
/// component, or a b has one that would be ignored.
Problem with_components_for(Problem problem, int dimension);

}  // namespace lumr
