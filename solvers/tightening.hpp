// A tolerance that large boundary values cannot hollow out.
#pragma once

#include <lumr/tiles/model.hpp>

namespace lumr {

/// The tolerance is relative to the right-hand side, which boundary values can swell: if they are large beside their
/// own variation and the sources' effect, or enter through a far better conductor than the worst. Returns the factor,
/// at most 1, by which the residual must be smaller for the interior to be solved all the same.
double tightening(const Model& model);

}  // namespace lumr
