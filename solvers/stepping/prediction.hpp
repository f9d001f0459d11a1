// The first guess of a stage, from the stages before it.
#pragma once

#include <array>
#include <span>

namespace lumr::stepping {

/// Two steps of two stages, and the start of the first.
inline constexpr std::size_t stages_remembered = 5;

/// The weights that predict u at `t` from its values at these times, the newest first. They add up to 1.
///
/// The prediction is the parabola through the newest three. If the last step was like this one, it also gets what the
/// parabola missed then, which gains an order although the stages themselves are not that exact.
std::array<double, stages_remembered> prediction_weights(double t, std::span<const double> times);

}  // namespace lumr::stepping
