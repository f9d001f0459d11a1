#include <lumr/tiles/laws/capacity_breaks.hpp>

#include <numeric>

#include <lumr/core/error.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/tiles/features/bounds.hpp>

namespace lumr {
namespace {

constexpr int samples = 1 << 16;
constexpr double most_change = 0.25;  // Within a piece, relative to the capacity there.

/// Of one law at one point, with 0 for what is not finite.
using Profile = std::function<std::vector<double>(std::span<const double> u)>;

std::vector<Profile> profiles_of(const Coefficient& law, const Points& points) {
    constexpr std::size_t most_points = 4;
    const std::size_t count = law.reads().position ? std::min(most_points, points.size()) : 1;
    const int dimension = points.arrays().dimension();
    std::vector<Profile> profiles;
    for (std::size_t p = 0; p < count; ++p) {
        const Position point = points[(2 * p + 1) * points.size() / (2 * count)];
        profiles.emplace_back([law, point, dimension](std::span<const double> u) {
            Points here;
            for (int axis = 0; axis < dimension; ++axis) here.along[axis].assign(u.size(), point[axis]);
            std::vector<double> values(u.size());
            try {
                law.evaluate_unchecked({here.arrays().along, {}, u}, values);
            } catch (const InputError&) {
                return std::vector<double>(u.size());  // A region's law may use a field that covers only the region.
            }
            for (double& value : values) value = std::isfinite(value) ? value : 0;
            return values;
        });
    }
    return profiles;
}

std::vector<double> even_values(const features::Interval& range) {
    std::vector<double> u(samples + 1);
    for (int i = 0; i <= samples; ++i) u[i] = range.low + range.width() * i / samples;
    return u;
}

double jump_between(const Profile& profile, double low, double high) {
    for (double middle = std::midpoint(low, high); low < middle && middle < high; middle = std::midpoint(low, high)) {
        const std::vector<double> values = profile(std::array{low, middle, high});
        (std::abs(values[1] - values[0]) > std::abs(values[2] - values[1]) ? high : low) = middle;
    }
    return high;
}

void add_breaks(const Profile& profile, const features::Interval& range, std::vector<double>& breaks) {
    constexpr double sudden = 4;  // A change so many times those beside it is a jump.
    const std::vector<double> u = even_values(range);
    std::vector<double> values = profile(u);
    for (double& value : values) value = std::abs(value);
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
    std::vector<double> breaks;
    for (const Coefficient& capacity : capacities) {
        for (const Profile& profile : profiles_of(capacity, points)) add_breaks(profile, range, breaks);
    }
    sort_unique(breaks);
    return breaks;
}

double next_break(const Coefficient& capacity, features::Box place, double from, double to) {
    const auto values_for = [&](const features::Interval& u) {
        place.u = u;
        return features::bounds_of(capacity, place).value;
    };
    if (const features::Interval all = values_for(features::hull(from, to)); all.width() <= most_change * all.least())
        return to;
    const features::Interval first = values_for(from);
    const auto is_like_first = [&](const features::Interval& values) {
        return std::max(std::abs(values.low - first.low), std::abs(values.high - first.high)) <=
               most_change * first.largest();
    };
    // In a cut cell, the end of one material's peak narrows the values, which only those at u itself show.
    const auto is_smooth_up_to = [&](double u) {
        return is_like_first(values_for(features::hull(from, u))) && is_like_first(values_for(u));
    };
    if (is_smooth_up_to(to)) return to;
    constexpr int halvings = 44;
    double reached = from;
    for (int halving = 0; halving < halvings; ++halving) {
        const double middle = std::midpoint(reached, to);
        (middle == reached || is_smooth_up_to(middle) ? reached : to) = middle;
    }
    return to;
}

std::optional<double> jump_in_u(const Coefficient& law, const Points& points, const features::Interval& range) {
    const std::vector<double> u = even_values(range);
    for (const Profile& profile : profiles_of(law, points)) {
        const std::vector<double> values = profile(u);
        const auto change_after = [&](int i) { return std::abs(values[i + 1] - values[i]); };
        for (int i = 2; i + 2 < samples; ++i) {
            // A sample may lie on the jump itself, so its next neighbours tell nothing.
            const double beside = std::max({change_after(i - 2), change_after(i + 2), 1e-9 * std::abs(values[i])});
            constexpr double beyond_doubt = 100;
            if (change_after(i) > beyond_doubt * beside) return jump_between(profile, u[i], u[i + 1]);
        }
    }
    return std::nullopt;
}

}  // namespace lumr
