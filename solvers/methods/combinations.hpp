// The features that do not combine with all others.
#pragma once

#include <optional>
#include <string>

#include <lumr/tiles/problem.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// The paper's method, its scheme and the skeleton solver serve steady, linear problems in the plane. For any other,
/// this says why it needs the scheme on boxes, as it would follow "the skeleton solver".
std::optional<std::string> needs_boxes(const Tessellation& tessellation, const Problem& problem);

}  // namespace lumr
