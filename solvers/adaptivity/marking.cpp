#include <lumr/solvers/adaptivity/marking.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>

#include <lumr/tiles/domain/extent.hpp>

namespace lumr {
namespace {

/// Doubling the spacing multiplies a second difference of the error by 16.
constexpr double negligible_share = 1.0 / 16;

constexpr double no_marks = 1 + 1e-9;  ///< A fraction of the largest source that none reaches.

double largest_of(std::span<const Sources> sources) {
    double largest = 0;
    for (const Sources& tile : sources) {
        for (const auto& part : tile) largest = std::max(largest, std::ranges::max(part));
    }
    return largest;
}

/// The level at which the tile of `start` would have the spacing of `grid`, which lies in it.
int depth_in(const Tessellation& start, const Index& origin, const UniformGrid& grid, int axis) {
    const double halvings = std::log2(start.grid_at(origin).spacing(axis) / grid.spacing(axis));
    return start.level_at(origin) + static_cast<int>(std::lround(halvings));
}

/// The place in `start` of the tile that a grid lies in.
Index origin_of(const UniformGrid& grid, const Tessellation& start) {
    Index place{};
    for (int axis = 0; axis < grid.dimension; ++axis)
        place[axis] = std::ranges::upper_bound(start.lines(axis), grid.low[axis]) - start.lines(axis).begin() - 1;
    return place;
}

/// The fraction down to which parts must be marked, for them to send `share` of all the error.
double fraction_covering(const Tessellation& map, std::span<const Sources> sources, double share) {
    struct Entry {
        double source;
        double sent;  ///< By all the part's cells.
    };
    std::vector<Entry> entries;
    double total = 0;
    for (const Index& tile : map.places()) {
        const double cells = nodes_of(map.grid_at(tile)).cell_count();
        for (int part = 0; part < parts_in(map.dimension()); ++part) {
            for (const double source : std::span(sources[map.number_of(tile)][part]).first(map.dimension())) {
                entries.push_back({source, source * cells});
                total += source * cells;
            }
        }
    }
    std::ranges::stable_sort(entries, std::greater(), &Entry::source);
    double covered = 0;
    for (const auto& [source, sent] : entries) {
        covered += sent;
        if (covered > share * total) return source / entries.front().source;
    }
    return 0;
}

}  // namespace

double marking_fraction(const Tessellation& map, const ErrorSources& sources, double excess) {
    if (excess <= 1) return no_marks;

    // Long strides while the goal is far, and short ones near it, so as not to overshoot.
    const double fraction = excess > 3 ? 1.0 / 6 : 1.0 / 3;
    if (sources.has_spike) return fraction;

    // Smooth error falls only by what the marked parts send, so a few bad ones must not take a step to themselves.
    constexpr double most_share = 0.5;
    constexpr double removed_by_halving = 0.75;
    constexpr double aim = 0.8;  // Of the goal, so as not to fall just short of it.
    const double share = std::min(most_share, (1 - aim / excess) / removed_by_halving);
    return std::min(fraction, fraction_covering(map, sources.places, share));
}

std::vector<Needs> needs_of(const Tessellation& map, const ErrorSources& sources, double fraction,
                            const Tessellation& start, int max_level) {
    const double threshold = std::max(fraction * largest_of(sources.places), std::numeric_limits<double>::min());
    std::vector<Sources> places = sources.places;
    for (const Position& point : sources.unresolved) {
        for (auto& part : places[map.number_of(map.place_at(point).value())]) part.fill(threshold);
    }
    std::vector<Needs> needs(places.size());
    for (const Index& tile : map.places()) {
        const UniformGrid grid = map.grid_at(tile);
        const Index origin = origin_of(grid, start);
        for (int axis = 0; axis < map.dimension(); ++axis) {
            const int depth = depth_in(start, origin, grid, axis);
            const bool may_halve = depth < max_level || max_level >= Tessellation::max_level;
            const bool may_double = depth > start.level_at(origin);
            for (int part = 0; part < parts_in(map.dimension()); ++part) {
                const double source = places[map.number_of(tile)][part][axis];
                int& need = needs[map.number_of(tile)][part][axis] = map.level_at(tile);
                if (may_halve && source >= threshold) ++need;
                if (may_double && source < negligible_share * threshold) --need;
            }
        }
    }
    return needs;
}

}  // namespace lumr
