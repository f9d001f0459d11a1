#include <lumr/tiles/features/means.hpp>

#include <lumr/tiles/domain/sampling.hpp>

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

Means means_along_lines(const Coefficient& coefficient, const Yardstick& yardstick, const SubGrid& grid, int axis) {
    struct Share {
        std::ptrdiff_t part;
        double of_part;
    };
    Means means;
    Points points;
    std::vector<Share> shares;
    std::vector<std::pair<std::size_t, std::size_t>> peaked_lines;
    const Extent parts = grid.parts();
    Extent starts = parts;
    starts.high[axis] = 0;
    for_each_point(starts, [&](const Index& start) {
        Box box = grid.cell();
        for (int across = 0; across < box.dimension; ++across) {
            if (across != axis) box.along[across] = grid.middle(across, start[across]);
        }
        SubGrid line(box);
        const Bisection found = bisect(coefficient, yardstick, axis, most_doubtful_on_a_line, line);
        for (const double at : grid.cuts(axis)) line.cut(axis, at);
        means.steps += found.steps;
        means.is_complete = means.is_complete && !found.leaves_jumps;
        if (!found.is_complete) peaked_lines.emplace_back(points.size(), line.parts().points(axis));
        for (std::int64_t piece = 0; piece < line.parts().points(axis); ++piece) {
            Position point = box.centre();
            point[axis] = line.middle(axis, piece);
            points.add(point, box.dimension);
            shares.push_back({parts.index_of(start + step_along(axis, grid.locate(axis, point[axis]).first)),
                              line.share(axis, piece)});
        }
    });

    const std::vector<double> values = sampled(coefficient, yardstick, points, means);
    for (const auto& [first, count] : peaked_lines)
        means.is_complete = means.is_complete && !is_ragged(std::span(values).subspan(first, count));
    std::vector<double> lengths(parts.point_count());
    for (const auto& [part, length] : shares) lengths[part] += length;
    means.values.resize(lengths.size());
    means.resistivities.resize(yardstick.is_conductivity ? lengths.size() : 0);
    for (std::size_t p = 0; p < values.size(); ++p) {
        const auto [part, length] = shares[p];
        means.values[part] += length / lengths[part] * values[p];
        if (yardstick.is_conductivity) means.resistivities[part] += length / lengths[part] / values[p];
    }
    return means;
}

}  // namespace lumr::features
