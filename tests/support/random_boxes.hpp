// Matrices on boxes in any dimension, made without a problem.
#pragma once

#include <lumr/interface/boxes/box_matrix.hpp>

#include "support/random_problems.hpp"

namespace lumr::test {

/// -div(k grad u) + `flow` du/dx + u by upwind finite volumes, with k drawn for each cell from 1 to `contrast`.
inline void assemble_cells(multilevel::BoxMatrix& matrix, unsigned seed, double contrast, double flow) {
    using namespace multilevel;
    std::mt19937 random(seed);
    const TileMap& map = matrix.tree().map();
    Stencils<double>& a = matrix.stencils();
    const int corners = 1 << map.dimension;
    for (const Box& box : matrix.leaves().boxes) {
        const int level = matrix.tree()[box.node].level;
        a.planes().clear(box);
        Extent cells = box.extent;
        for (int axis = 0; axis < map.dimension; ++axis) --cells.high[axis];
        for_each_point(cells, [&](const Index& cell) {
            const auto width = [&](int axis) {
                return map.width(axis, (cell[axis] >> level) / map.cells[axis]) / (1 << level);
            };
            double volume = 1;
            for (int axis = 0; axis < map.dimension; ++axis) volume *= width(axis);
            const double k = std::uniform_real_distribution(1.0, contrast)(random);
            for (int corner = 0; corner < corners; ++corner) {
                const auto position =
                    box.position({cell[0] + (corner & 1), cell[1] + (corner >> 1 & 1), cell[2] + (corner >> 2)});
                a.planes().on(box, a.row_sum_plane())[position] += volume / corners;
                for (int axis = 0; axis < map.dimension; ++axis) {
                    Index offset{};
                    offset[axis] = (corner >> axis & 1) == 0 ? 1 : -1;
                    const double strength = k / width(axis) + (offset[0] < 0 ? flow : 0);
                    if (const auto plane = a.plane_of(a.arms().find(offset).value()))
                        a.planes().on(box, *plane)[position] -= strength * volume / width(axis) * 2 / corners;
                }
            }
        });
    }
}

/// Random at the unknowns, and zero elsewhere.
inline Array random_on(const multilevel::BoxMatrix& matrix, unsigned seed) {
    const auto noise = random_vector(matrix.space().size(), seed);
    Array values = matrix.space().zeros();
    for (std::size_t b = 0; b < matrix.leaves().boxes.size(); ++b) {
        const multilevel::Box& box = matrix.leaves().boxes[b];
        for_each_point(box.extent, [&](const auto& point) {
            values[box.start + box.position(point)] = noise[box.start + box.position(point)];
        });
        for (const auto& tie : matrix.ties().of_box(b)) values[box.start + tie.position] = 0;
    }
    matrix.clear_fixed(values);
    return values;
}

}  // namespace lumr::test
