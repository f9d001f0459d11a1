#include <lumr/problems/fem/simplex_diffusion.hpp>

#include <algorithm>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/problems/fem/linear_element.hpp>

namespace lumr {
namespace {

using Triple = std::array<int, 3>;

/// A cube of lattice points, numbered along x first.
struct Lattice {
    int dimension;
    int side;
    Triple origin = {};

    [[nodiscard]] int size() const { return side * side * (dimension == 3 ? side : 1); }
    [[nodiscard]] Triple at(int k) const {
        return {origin[0] + k % side, origin[1] + k / side % side, origin[2] + k / side / side};
    }
    /// -1 for a point outside.
    [[nodiscard]] int number(Triple point) const {
        int k = 0;
        for (int d = dimension - 1; d >= 0; --d) {
            if (point[d] < origin[d] || point[d] >= origin[d] + side) return -1;
            k = k * side + point[d] - origin[d];
        }
        return k;
    }
};

/// What the elements of a box give to one of its nodes.
struct NodeSums {
    std::array<double, 3> links = {};  ///< To the next node along each axis.
    double stiffness = 0;
    double mass = 0;
};

/// A simplex is a path across a cell, one step along each axis. Its right angles leave only those steps as links.
struct CellPath {
    Triple axes;            ///< In the order of the steps.
    LinearElement element;  ///< In the cell at the origin.
};

std::vector<CellPath> paths_across_cell(int dimension, double h) {
    std::vector<CellPath> paths;
    Triple axes{0, 1, 2};
    do {
        Simplex simplex{dimension};
        for (int step = 0; step < dimension; ++step) {
            simplex.corners[step + 1] = simplex.corners[step];
            simplex.corners[step + 1][axes[step]] = h;
        }
        paths.push_back({axes, LinearElement(simplex)});
    } while (std::next_permutation(axes.begin(), axes.begin() + dimension));
    return paths;
}

std::vector<NodeSums> summed(const SimplexDiffusion& problem, const Lattice& nodes) {
    const int dimension = problem.dimension;
    const double h = 1.0 / problem.cells;
    const std::vector<CellPath> paths = paths_across_cell(dimension, h);
    const Lattice cells{dimension, nodes.side - 1, nodes.origin};
    std::vector<NodeSums> sums(nodes.size());
    for (int cell = 0; cell < cells.size(); ++cell) {
        for (const auto& [axes, element] : paths) {
            Triple point = cells.at(cell);
            Position centre = element.barycentre;
            for (int axis = 0; axis < dimension; ++axis) centre[axis] += h * point[axis];
            const double rho = problem.rho(centre);
            sums[nodes.number(point)].mass += element.mass;
            for (int step = 0; step < dimension; ++step) {
                const double link = -rho * element.stiffness[step][step + 1];
                NodeSums& from = sums[nodes.number(point)];
                ++point[axes[step]];
                NodeSums& to = sums[nodes.number(point)];
                from.links[axes[step]] += link;
                from.stiffness += link;
                to.stiffness += link;
                to.mass += element.mass;
            }
        }
    }
    return sums;
}

void add_box(const SimplexDiffusion& problem, const Lattice& nodes, const Lattice& free,
             SimplexDiffusion::System& system) {
    const std::vector<NodeSums> sums = summed(problem, nodes);
    std::vector<int> unknowns;
    std::vector<int> row_of(nodes.size(), -1);
    std::vector<SparseMatrix::Entry> entries;
    for (int node = 0; node < nodes.size(); ++node) {
        const int unknown = free.number(nodes.at(node));
        if (unknown < 0) continue;
        const int row = row_of[node] = static_cast<int>(unknowns.size());
        unknowns.push_back(unknown);
        system.load[unknown] += sums[node].mass * problem.source(system.points[unknown]);
        entries.push_back({row, row, sums[node].stiffness + problem.reaction * sums[node].mass});
        for (int d = 0; d < problem.dimension; ++d) {
            Triple point = nodes.at(node);
            --point[d];
            const int before = nodes.number(point);
            if (before < 0 || row_of[before] < 0) continue;
            entries.push_back({row, row_of[before], -sums[before].links[d]});
            entries.push_back({row_of[before], row, -sums[before].links[d]});
        }
    }
    const int rows = static_cast<int>(unknowns.size());
    system.locals.push_back({SparseMatrix(rows, rows, entries), std::move(unknowns)});
}

}  // namespace

SimplexDiffusion::System SimplexDiffusion::assemble(int boxes) const {
    if (dimension != 2 && dimension != 3) throw InputError("the dimension must be 2 or 3");
    if (cells < 2 || std::pow(cells + 1.0, dimension) > 1e9) throw InputError("there are too few or too many cells");
    if (boxes < 1 || cells % boxes != 0) throw InputError("the number of boxes must divide the number of cells");
    const int margin = insulated ? 0 : 1;
    const Lattice free{dimension, cells + 1 - 2 * margin, {margin, margin, dimension == 3 ? margin : 0}};
    System system;
    system.load.resize(free.size());
    for (int unknown = 0; unknown < free.size(); ++unknown) {
        const auto [i, j, k] = free.at(unknown);
        system.points.push_back({1.0 * i / cells, 1.0 * j / cells, 1.0 * k / cells});
    }
    const Lattice corners{dimension, boxes};
    const int side = cells / boxes;
    for (int box = 0; box < corners.size(); ++box) {
        const auto [i, j, k] = corners.at(box);
        add_box(*this, {dimension, side + 1, {i * side, j * side, k * side}}, free, system);
    }
    return system;
}

}  // namespace lumr
