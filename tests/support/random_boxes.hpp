// Matrices on boxes in any dimension, made without a problem.
#pragma once

#include <lumr/interface/boxes/box_matrix.hpp>

#include "support/random_problems.hpp"

namespace lumr::test {

/// The lines and levels that a `TileMap` refers to.
struct Tiles {
    int dimension;
    Index cells;
    std::array<std::vector<double>, 3> lines;
    std::vector<int> levels;

    [[nodiscard]] multilevel::TileMap map() const { return {dimension, cells, {lines[0], lines[1], lines[2]}, levels}; }
};

/// Up to three tiles along each axis, of uneven widths and with gaps.
inline Tiles random_tiles(int dimension, unsigned seed, int max_level, int most_cells) {
    std::mt19937 random(seed);
    Tiles tiles{dimension, {}, {}, {}};
    std::size_t places = 1;
    for (int axis = 0; axis < dimension; ++axis) {
        tiles.cells[axis] = 2 + random() % (most_cells - 1);
        tiles.lines[axis] = {0};
        for (unsigned count = 1 + random() % 3; count > 0; --count)
            tiles.lines[axis].push_back(tiles.lines[axis].back() + 0.25 * static_cast<double>(2 + random() % 3));
        places *= tiles.lines[axis].size() - 1;
    }
    for (std::size_t place = 0; place < places; ++place)
        tiles.levels.push_back(place > 0 && random() % 5 == 0 ? Tessellation::absent
                                                              : static_cast<int>(random() % (max_level + 1)));
    return tiles;
}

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
