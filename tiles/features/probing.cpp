#include <lumr/tiles/features/probing.hpp>

#include <bit>
#include <numeric>

#include <lumr/core/error.hpp>

namespace lumr::features {
namespace {

constexpr double fewest_samples = 4;
constexpr double most_samples = 1024;
constexpr double budget_for_a_cell = 1.0 / 2048;  // So that small problems do not spend it all.

}  // namespace

Probing::Probing(Coefficient coefficient, const Ground& ground, double typical)
    : coefficient_(std::move(coefficient)), typical_(typical) {
    const double each = std::min({ground.samples / ground.cells, ground.samples * budget_for_a_cell, most_samples});
    if (each >= fewest_samples) samples_ = static_cast<int>(std::bit_floor(static_cast<unsigned>(each)));
}

std::vector<double> Probing::sampled(const Points& points) const {
    try {
        return sample(coefficient_, points);
    } catch (const InputError&) {
        return std::vector<double>(points.size());
    }
}

Position Probing::point(const Box& cell, int number) const {
    if (number == samples_) return cell.centre();
    constexpr Position turns{0, 0.382, 0.293};  // Far from simple fractions, so that the points spread well.
    Position point{};
    for (int axis = 0; axis < cell.dimension; ++axis) {
        const int step = static_cast<int>(turns[axis] * samples_) | 1;
        point[axis] =
            cell.along[axis].low + cell.along[axis].width() * ((number * step + axis) % samples_ + 0.5) / samples_;
    }
    return point;
}

bool Probing::shows_feature(std::span<double> values) const {
    const double centre = values.back();
    const auto [lowest, highest] = std::ranges::minmax(values);
    if (highest - lowest <= 0.01 * std::max({-lowest, highest, typical_})) return false;
    const double mean = std::reduce(values.begin(), values.end() - 1) / samples_;
    if (std::abs(mean - centre) > 0.3 * std::max({std::abs(mean), std::abs(centre), typical_})) return true;
    // At a jump, the values fall into groups with a wide gap between them.
    std::ranges::sort(values);
    const double wide = (samples_ > 8 ? 0.45 : 0.8) * (highest - lowest);
    return std::ranges::adjacent_find(values, [&](double a, double b) { return b - a > wide; }) != values.end();
}

std::vector<bool> Probing::are_cut(std::span<const Box> cells) const {
    Points points;
    for (const Box& cell : cells) {
        for (int number = 0; number <= samples_; ++number) points.add(point(cell, number), cell.dimension);
    }
    std::vector<double> values = sampled(points);
    std::vector<bool> found;
    for (std::size_t first = 0; first < values.size(); first += samples_ + 1)
        found.push_back(shows_feature(std::span(values).subspan(first, samples_ + 1)));
    return found;
}

std::vector<double> Probing::jumps_along(const Box& cell, const Position& point, int axis, double least_jump) const {
    constexpr int steps = 8;
    constexpr int most_jumps = 8;
    constexpr double finest = 1e-6;
    const Interval whole = cell.along[axis];
    std::vector<double> jumps;
    std::vector<Interval> pending{{whole.low + finest * whole.width(), point[axis]},
                                  {point[axis], whole.high - finest * whole.width()}};
    while (!pending.empty() && jumps.size() < most_jumps) {
        const Interval span = pending.back();
        pending.pop_back();
        if (span.width() < std::max(finest * whole.width(), steps * cell.slack[axis])) {
            jumps.push_back(span.middle());
            continue;
        }
        Points line;
        for (int step = 0; step <= steps; ++step) {
            Position at = point;
            at[axis] = span.low + span.width() * step / steps;
            line.add(at, cell.dimension);
        }
        const std::vector<double> values = sampled(line);
        for (int step = 0; step < steps; ++step) {
            if (std::abs(values[step + 1] - values[step]) > least_jump)
                pending.emplace_back(line.along[axis][step], line.along[axis][step + 1]);
        }
    }
    std::ranges::sort(jumps);
    return jumps;
}

void Probing::divide(SubGrid& grid, int pieces) const {
    const Box& cell = grid.cell();
    Points points;
    for (int number = 0; number <= samples_; ++number) points.add(point(cell, number), cell.dimension);
    const std::vector<double> values = sampled(points);
    const auto [lowest, highest] = std::ranges::minmax_element(values);
    grid.mark_oblique();
    for (int axis = 0; axis < cell.dimension; ++axis) {
        if (!cell.spans(axis)) continue;
        grid.cut_evenly(axis, cell.along[axis], pieces);
        for (const auto witness : {lowest, highest}) {
            const auto jumps = jumps_along(cell, points[witness - values.begin()], axis, (*highest - *lowest) / 4);
            for (const double jump : jumps) grid.cut(axis, jump);
            // Two are the ends of a chord of something small, which may be wider elsewhere.
            if (jumps.size() == 2)
                grid.cut_evenly(axis, {2 * jumps[0] - jumps[1], 2 * jumps[1] - jumps[0]}, 3 * pieces);
        }
    }
}

}  // namespace lumr::features
