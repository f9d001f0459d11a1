#include <lumr/solvers/adaptivity/error_sources.hpp>

#include <algorithm>
#include <cmath>

#include <lumr/solvers/adaptivity/by_place.hpp>
#include <lumr/tiles/domain/extent.hpp>

namespace lumr {
namespace {

constexpr double spike = 0.5;  // Second differences that sum to this share of the largest error mark a spike.

/// The sizes of a tile's second differences.
struct Roughness {
    Sources peaks = {};
    /// Times the root of the part's largest error: a source matters less where the error is small anyway.
    Sources weighted_means = {};
    double peak_of_sum = 0;  ///< Over the axes.
};

/// Those on a midline belong to the parts on both sides.
Extent inner_nodes(const UniformGrid& grid, int part) {
    Extent nodes;
    for (int axis = 0; axis < grid.dimension; ++axis) {
        const std::int64_t cells = grid.cells[axis];
        nodes.low[axis] = has_axis(part, axis) ? (cells + 1) / 2 : 1;
        nodes.high[axis] = has_axis(part, axis) ? cells - 1 : cells / 2;
    }
    return nodes;
}

Roughness roughness_of(const UniformGrid& grid, std::span<const double> values) {
    const Index stride = nodes_of(grid).strides();
    Roughness roughness;
    for (int part = 0; part < parts_in(grid.dimension); ++part) {
        const Extent nodes = inner_nodes(grid, part);
        double largest = 0;
        for_each_point(nodes, [&](const Index& node) {
            const double* value = &values[grid.index_of(node)];
            double sum = 0;
            for (int axis = 0; axis < grid.dimension; ++axis) {
                const double here = std::abs(value[-stride[axis]] - 2 * *value + value[stride[axis]]);
                roughness.peaks[part][axis] = std::max(roughness.peaks[part][axis], here);
                roughness.weighted_means[part][axis] += here;
                sum += here;
            }
            roughness.peak_of_sum = std::max(roughness.peak_of_sum, sum);
            largest = std::max(largest, std::abs(*value));
        });
        for (double& mean : roughness.weighted_means[part])
            mean *= std::sqrt(largest) / static_cast<double>(nodes.point_count());
    }
    return roughness;
}

}  // namespace

/// A spike is found by the peaks. Smooth error is the sum of what all points send, and the mean is a part's share for
/// each unknown; there the peaks would only chase the ripples at changes of spacing.
ErrorSources sources_of(const GridFunction& error, double largest) {
    const std::vector<Roughness> tiles = by_place<Roughness>(error, [&](const Index& tile) {
        return roughness_of(error.tessellation().grid_at(tile), error.values_at(tile));
    });
    ErrorSources sources{
        .places = std::vector<Sources>(tiles.size()),
        .has_spike = std::ranges::max(tiles, {}, &Roughness::peak_of_sum).peak_of_sum > spike * largest};
    std::ranges::transform(tiles, sources.places.begin(),
                           sources.has_spike ? &Roughness::peaks : &Roughness::weighted_means);
    return sources;
}

}  // namespace lumr
