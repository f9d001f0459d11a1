#include <lumr/tiles/features/thinness.hpp>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/extent.hpp>
#include <lumr/tiles/domain/sampling.hpp>

namespace lumr::features {

bool is_thin(const Coefficient& coefficient, const Tessellation& tessellation, const Box& cell, double size,
             const std::function<bool(double)>& alike) {
    Extent lattice;
    for (int axis = 0; axis < cell.dimension; ++axis) lattice.high[axis] = cell.spans(axis) ? 7 : 0;
    Points points;
    std::vector<std::ptrdiff_t> numbers;
    for_each_point(lattice, [&](const Index& node) {
        Position point = cell.centre();
        // Off the grid lines and the centres alike.
        for (int axis = 0; axis < cell.dimension; ++axis)
            point[axis] += (static_cast<double>(node[axis]) - 3.4) * size * cell.along[axis].width();
        if (!tessellation.place_at(point)) return;
        points.add(point, cell.dimension);
        numbers.push_back(lattice.index_of(node));
    });
    std::vector<bool> is_alike(lattice.point_count());
    try {
        for (std::size_t p = 0; const double value : sample(coefficient, points)) is_alike[numbers[p++]] = alike(value);
    } catch (const InputError&) {
        return false;  // The cells that need those values will say so.
    }
    bool has_body = false;
    for_each_point(lattice.all_cells(), [&](const Index& low) {
        bool is_whole = !has_body;
        for (int corner = 0; is_whole && corner < 1 << cell.dimension; ++corner)
            is_whole = is_alike[lattice.index_of(low + corner_step(corner & static_cast<int>(cell.axes())))];
        has_body = has_body || is_whole;
    });
    return !has_body;
}

}  // namespace lumr::features
