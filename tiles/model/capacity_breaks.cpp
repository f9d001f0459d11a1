#include <lumr/tiles/model/capacity_breaks.hpp>

#include <numeric>

#include <lumr/core/support/lists.hpp>

namespace lumr {
namespace {

/// Of one capacity at one point, with 0 for what is not finite.
using Profile = std::function<std::vector<double>(std::span<const double> u)>;

double jump_between(const Profile& profile, double low, double high) {
    for (double middle = std::midpoint(low, high); low < middle && middle < high; middle = std::midpoint(low, high)) {
        const std::vector<double> values = profile(std::array{low, middle, high});
        (std::abs(values[1] - values[0]) > std::abs(values[2] - values[1]) ? high : low) = middle;
    }
    return high;
}

void add_breaks(const Profile& profile, const features::Interval& range, std::vector<double>& breaks) {
    constexpr int samples = 1 << 16;
    constexpr double most_change = 0.25;  // Within a piece, relative to the capacity there.
    constexpr double sudden = 4;          // A change so many times those beside it is a jump.
    std::vector<double> u(samples + 1);
    for (int i = 0; i <= samples; ++i) u[i] = range.low + range.width() * i / samples;
    const std::vector<double> values = profile(u);
    const double least = std::reduce(values.begin(), values.end()) / samples / 100;
    const auto change_after = [&](int i) { return std::abs(values[i + 1] - values[i]); };
    double change = 0;
    for (int i = 1; i + 1 < samples; ++i) {
        const double size = std::max({values[i], values[i + 1], least});
        if (change_after(i) <= 1e-12 * size) continue;
        change += change_after(i) / size;
        if (change_after(i) > sudden * std::max(change_after(i - 1), change_after(i + 1))) {
            breaks.push_back(jump_between(profile, u[i], u[i + 1]));
            change = 0;
        } else if (change > most_change || change_after(i) > sudden * change_after(i - 1) ||
                   change_after(i) > sudden * change_after(i + 1)) {
            breaks.push_back(u[i]);  // The last two are kinks.
            change = 0;
        }
    }
}

}  // namespace

std::vector<double> capacity_breaks(std::span<const Coefficient> capacities, const Points& points,
                                    const features::Interval& range) {
    constexpr std::size_t most_points = 4;
    std::vector<double> breaks;
    for (const Coefficient& capacity : capacities) {
        const std::size_t count = capacity.reads().position ? std::min(most_points, points.size()) : 1;
        for (std::size_t p = 0; p < count; ++p) {
            const Position point = points[(2 * p + 1) * points.size() / (2 * count)];
            const auto profile = [&](std::span<const double> u) {
                Points here;
                for (int axis = 0; axis < points.arrays().dimension(); ++axis)
                    here.along[axis].assign(u.size(), point[axis]);
                std::vector<double> values(u.size());
                capacity.evaluate_unchecked({here.arrays().along, {}, u}, values);
                for (double& value : values) value = std::isfinite(value) ? std::abs(value) : 0;
                return values;
            };
            add_breaks(profile, range, breaks);
        }
    }
    sort_unique(breaks);
    return breaks;
}

}  // namespace lumr
