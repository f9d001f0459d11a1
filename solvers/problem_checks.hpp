// What can be told of a problem before it is solved, and would otherwise spoil the answer in silence.
#pragma once

#include <string>
#include <vector>

#include <lumr/tiles/model.hpp>

namespace lumr {

/// A warning if central differences will oscillate.
std::vector<std::string> convection_warnings(const Model& model);

/// The tolerance is relative to the right-hand side, which boundary values can swell: if they are large beside their
/// own variation and the sources' effect, or enter through a far better conductor than the worst. Returns the factor,
/// at most 1, by which the residual must be smaller for the interior to be solved all the same.
double tightening(const Model& model);

}  // namespace lumr
