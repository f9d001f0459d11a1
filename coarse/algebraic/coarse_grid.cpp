#include <lumr/coarse/algebraic/coarse_grid.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include <lumr/core/algebra/row_by_row.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/support/lists.hpp>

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
std::vector<Axis> axes_of(const Split& split) {
    std::vector<Axis> axes;
    double cell_volume = 1.0 / split.parts.total();
    for (int index = 0; index < 3; ++index) {
        const auto along = [&](const Subdomains::Place& at) { return at[index]; };
        std::vector<Subdomains::Place> ends;
        if (!split.places.empty())
            ends = {std::ranges::min(split.places, {}, along), std::ranges::max(split.places, {}, along)};
        const auto [low, high] = std::ranges::minmax(gather_all(split.ranks(), ends), {}, along);
        if (high[index] == low[index]) continue;
        axes.push_back({index, low[index], high[index] - low[index]});
        cell_volume *= axes.back().width;
    }
    for (Axis& axis : axes) {
        const double cells = std::round(axis.width / std::pow(cell_volume, 1.0 / static_cast<double>(axes.size())));
        axis.cells = std::max(2, static_cast<int>(std::min<double>(split.parts.total(), cells)));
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

/// Those that outweigh all others at some unknown, in order. Then the functions are independent, even over holes.
std::vector<Vertex> kept_vertices(const std::vector<Axis>& axes, const Split& split) {
    std::set<Vertex> here;
    for (const auto& point : split.places) {
        for_each_hat(axes, point, [&](const Vertex& vertex, double weight) {
            if (weight > 0.51) here.insert(vertex);
        });
    }
    std::vector<Vertex> all = gather_all(split.ranks(), std::vector(here.begin(), here.end()));
    sort_unique(all);
    return all;
}

}  // namespace

CoarseSpace coarse_grid_of(const Split& split) {
    collectively(split.ranks(), [&] {
        if (split.places.size() != split.names.size())
            throw InputError("the coarse grid needs the place of each unknown; acm1 and acm2 need only the matrix");
        const auto is_finite = [](const Subdomains::Place& at) { return std::isfinite(at[0] + at[1] + at[2]); };
        if (!std::ranges::all_of(split.places, is_finite)) throw InputError("the place of an unknown is not finite");
    });
    const std::vector<Axis> axes = axes_of(split);
    const std::vector<Vertex> vertices = kept_vertices(axes, split);
    RowByRow hats;
    for (int p = 0; p < std::ssize(split.places); ++p) {
        for_each_hat(axes, split.places[p], [&](const Vertex& vertex, double weight) {
            if (const auto kept = std::ranges::lower_bound(vertices, vertex); kept != vertices.end() && *kept == vertex)
                hats.add(static_cast<int>(kept - vertices.begin()) * split.block + p % split.block, weight);
        });
        hats.end_row();
    }
    const Stretches coarse(split.ranks(), split.ranks().rank() == 0 ? vertices.size() * split.block : 0);
    return CoarseSpace(SpreadRows(split.unknowns, coarse, std::move(hats).with_columns(coarse.total())));
}

}  // namespace lumr
