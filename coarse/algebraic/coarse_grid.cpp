#include <lumr/coarse/algebraic/coarse_grid.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include <lumr/core/error.hpp>

namespace lumr {
namespace {

using Vertex = std::array<int, 3>;

struct Axis {
    int index = 0;
    double low = 0;
    double width = 0;
    int cells = 0;
};

/// The axes along which the points spread, cut into cells of about one length.
std::vector<Axis> axes_of(const Subdomains& subdomains) {
    std::vector<Axis> axes;
    double cell_volume = 1.0 / subdomains.count;
    for (int index = 0; index < 3; ++index) {
        const auto [low, high] = std::ranges::minmax(subdomains.places, {}, [&](const auto& at) { return at[index]; });
        if (high[index] == low[index]) continue;
        axes.push_back({index, low[index], high[index] - low[index]});
        cell_volume *= axes.back().width;
    }
    for (Axis& axis : axes) {
        const double cells = std::round(axis.width / std::pow(cell_volume, 1.0 / static_cast<double>(axes.size())));
        axis.cells = std::max(2, static_cast<int>(std::min<double>(subdomains.count, cells)));
    }
    return axes;
}

/// Calls `visit(vertex, weight)` for the inner vertices of the simplex around a point. They lie on the path across its
/// cell that takes the axes in the order of the point's offsets, largest first.
template <class Visit>
void for_each_hat(const std::vector<Axis>& axes, const Subdomains::Place& point, const Visit& visit) {
    Vertex vertex{};
    std::vector<std::pair<double, int>> offsets;
    for (const Axis& axis : axes) {
        const double position = (point[axis.index] - axis.low) / axis.width * axis.cells;
        vertex[axis.index] = std::min(static_cast<int>(position), axis.cells - 1);
        offsets.emplace_back(position - vertex[axis.index], axis.index);
    }
    std::ranges::sort(offsets, std::greater());
    const auto offer = [&](double weight) {
        const auto is_inner = [&](const Axis& axis) { return vertex[axis.index] % axis.cells != 0; };
        if (weight > 0 && std::ranges::all_of(axes, is_inner)) visit(vertex, weight);
    };
    double previous = 1;
    for (const auto& [offset, index] : offsets) {
        offer(previous - offset);
        previous = offset;
        ++vertex[index];
    }
    offer(previous);
}

}  // namespace

CoarseSpace coarse_grid_of(const Subdomains& subdomains) {
    const auto& points = subdomains.places;
    if (points.empty() || points.size() != subdomains.part_of.size()) {
        throw InputError("the coarse grid needs the place of each unknown; acm1 and acm2 need only the matrix");
    }
    const auto is_finite = [](const Subdomains::Place& at) { return std::isfinite(at[0] + at[1] + at[2]); };
    if (!std::ranges::all_of(points, is_finite)) throw InputError("the place of an unknown is not finite");
    const auto axes = axes_of(subdomains);

    // A vertex is kept if it outweighs all others at some unknown. Then the functions are independent, even over holes.
    std::map<Vertex, int> columns;
    for (const auto& point : points) {
        for_each_hat(axes, point, [&](const Vertex& vertex, double weight) {
            if (weight > 0.51) columns.emplace(vertex, static_cast<int>(columns.size()));
        });
    }
    std::vector<SparseMatrix::Entry> entries;
    for (int p = 0; p < std::ssize(points); ++p) {
        for_each_hat(axes, points[p], [&](const Vertex& vertex, double weight) {
            if (const auto kept = columns.find(vertex); kept != columns.end())
                entries.push_back({p, kept->second, weight});
        });
    }
    return CoarseSpace(SparseMatrix(static_cast<int>(points.size()), static_cast<int>(columns.size()), entries));
}

}  // namespace lumr
