// The tile lines along one axis. What is wrong with them throws an `InputError` that names the axis.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace lumr {

void check_lines(const std::vector<double>& lines, int axis);
/// Grid points must differ in many more digits than rounding takes.
void check_resolvable(const std::vector<double>& lines, std::int64_t cells, int axis);

/// Cuts every interval into equal parts, so that there are `count` in all.
std::vector<double> divided(const std::vector<double>& lines, std::int64_t count, int axis);
/// The number of tiles that both the lines and a map fit.
std::int64_t common_count(const std::vector<double>& lines, std::int64_t in_map, int axis);

/// The largest magnitude between two ends.
double reach_of(double low, double high);
/// The first and last interval that hold `position` to within rounding; first > last if none does.
std::pair<int, int> intervals_at(const std::vector<double>& lines, double position);
/// The widest interval over the narrowest.
double unevenness(const std::vector<double>& lines);

}  // namespace lumr
