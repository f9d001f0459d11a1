#include <lumr/tiles/features/means.hpp>

namespace lumr::features {
namespace {

constexpr int most_doubtful_on_a_line = 128;

std::vector<double> sampled(const Coefficient& coefficient, const Yardstick& yardstick, const Points& points,
                            Means& means) {
    auto values = yardstick.is_conductivity ? sample_positive(coefficient, points) : sample(coefficient, points);
    const auto [lowest, highest] = std::ranges::minmax(values);
    means.seen = {lowest, highest};
    return values;
}

/// Whether the values leap back and forth, as bounds that are merely too wide would not make them.
bool is_ragged(std::span<const double> values) {
    const auto [lowest, highest] = std::ranges::minmax(values);
    const double leap = std::max(-lowest, highest) / 2;
    return std::ranges::adjacent_find(values, [&](double a, double b) { return std::abs(b - a) > leap; }) !=
           values.end();
}

}  // namespace

Means means_at_middles(const Coefficient& coefficient, const Yardstick& yardstick, const SubGrid& grid) {
    thread_local Points lines;
    thread_local Points middles;
    for (int axis = 0; axis < max_axes; ++axis) {
        lines.along[axis].resize(axis < grid.cell().dimension ? grid.parts().points(axis) : 0);
        for (std::int64_t piece = 0; double& middle : lines.along[axis]) middle = grid.middle(axis, piece++);
    }
    middles.assign_grid(lines.arrays());
    Means means;
    means.values = sampled(coefficient, yardstick, middles, means);
    if (!yardstick.is_conductivity) return means;
    means.resistivities = means.values;
    for (double& each : means.resistivities) each = 1 / each;
    return means;
}

LineSamples samples_along_lines(const Coefficient& shape, const Yardstick& yardstick, const SubGrid& grid, int axis) {
    const Extent parts = grid.parts();
    LineSamples samples{parts.point_count()};
    auto& points = samples.points;
    auto& shares = samples.shares;
    Extent starts = parts;
    starts.high[axis] = 0;
    for_each_point(starts, [&](const Index& start) {
        Box box = grid.cell();
        for (int across = 0; across < box.dimension; ++across) {
            if (across != axis) box.along[across] = grid.middle(across, start[across]);
        }
        SubGrid line(box);
        const Bisection found = bisect(shape, yardstick, axis, most_doubtful_on_a_line, line);
        for (const double at : grid.cuts(axis)) line.cut(axis, at);
        samples.steps += found.steps;
        samples.leaves_jumps = samples.leaves_jumps || found.leaves_jumps;
        if (!found.is_complete) samples.doubtful_lines.push_back({points.size(), line.cuts(axis).size() - 1});
        for (std::int64_t piece = 0; piece < line.parts().points(axis); ++piece) {
            Position point = box.centre();
            point[axis] = line.middle(axis, piece);
            points.add(point, box.dimension);
            shares.push_back({parts.index_of(start + step_along(axis, grid.locate(axis, point[axis]).first)),
                              line.share(axis, piece)});
        }
    });

    std::vector<double> lengths(samples.parts);
    for (const auto& [part, length] : shares) lengths[part] += length;
    for (auto& [part, length] : shares) length /= lengths[part];
    return samples;
}

Means means_from(const LineSamples& samples, const Coefficient& coefficient, const Yardstick& yardstick) {
    Means means{.is_complete = !samples.leaves_jumps, .steps = samples.steps};
    const std::vector<double> values = sampled(coefficient, yardstick, samples.points, means);
    for (const auto& [first, count] : samples.doubtful_lines)
        means.is_complete = means.is_complete && !is_ragged(std::span(values).subspan(first, count));
    means.values.resize(samples.parts);
    means.resistivities.resize(yardstick.is_conductivity ? samples.parts : 0);
    for (std::size_t p = 0; p < values.size(); ++p) {
        const auto [part, share] = samples.shares[p];
        means.values[part] += share * values[p];
        if (yardstick.is_conductivity) means.resistivities[part] += share / values[p];
    }
    return means;
}

}  // namespace lumr::features
