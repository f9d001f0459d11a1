#include "mixed_darcy.hpp"

#include <algorithm>
#include <climits>
#include <cmath>
#include <string>
#include <utility>

#include <lumr/core/error.hpp>

namespace darcy {
namespace {

using lumr::InputError;
using lumr::LocalMatrix;
using lumr::SparseMatrix;
using Index = MixedDarcy::Index;

template <class Visit>
void for_each_index(Index first, Index last, const Visit& visit) {
    for (int k = first[2]; k <= last[2]; ++k)
        for (int j = first[1]; j <= last[1]; ++j)
            for (int i = first[0]; i <= last[0]; ++i) visit(Index{i, j, k});
}

std::string about(int axis, const char* fault) {
    return std::string("the ").append(1, "xyz"[axis]).append(" axis ").append(fault);
}

bool is_positive(double value) {
    return value > 0 && std::isfinite(value);
}

}  // namespace

/// One unknown of the velocity: u = known + inverse_mass * (its column of B) . p
struct MixedDarcy::Node {
    struct Flux {
        Index cell;
        double area;  ///< The entry of B: positive where the component points out of the cell.
    };

    int axis = 0;
    Index point = {};
    std::vector<Flux> fluxes = {};
    double inverse_mass = 0;
    double known = 0;
};

std::array<std::vector<double>, 3> DarcyFlow::unit_cube(std::array<int, 3> cells) {
    std::array<std::vector<double>, 3> planes;
    for (int axis = 0; axis < 3; ++axis)
        for (int k = 0; k <= cells[axis]; ++k) planes[axis].push_back(static_cast<double>(k) / cells[axis]);
    return planes;
}

MixedDarcy::MixedDarcy(DarcyFlow flow) : flow_(std::move(flow)) {
    double count = 1;
    for (int axis = 0; axis < 3; ++axis) {
        cells_[axis] = static_cast<int>(flow_.planes[axis].size()) - 1;
        bool increasing = cells_[axis] > 0;
        for (int cell = 0; cell < cells_[axis]; ++cell) increasing = increasing && is_positive(width(axis, cell));
        if (!increasing) throw InputError(about(axis, "needs two or more increasing planes"));
        count *= cells_[axis];
    }
    if (2 * count > INT_MAX) throw InputError("the flow has too many cells to number");
    if (std::ranges::none_of(flow_.faces, [](const auto& face) { return face.given == DarcyFlow::Given::pressure; }))
        throw InputError("the pressure is not determined: give it on at least one face");
    for (int cell = 0; cell < size(); ++cell) {
        if (!std::ranges::all_of(permeability_.emplace_back(flow_.permeability(centre(cell))), is_positive))
            throw InputError("the permeability is not positive and finite in cell " + std::to_string(cell));
    }
}

double MixedDarcy::width(int axis, int cell) const {
    return flow_.planes[axis][cell + 1] - flow_.planes[axis][cell];
}

MixedDarcy::Position MixedDarcy::position_of(Index point) const {
    Position position{};
    for (int d = 0; d < 3; ++d) position[d] = (flow_.planes[d][point[d] / 2] + flow_.planes[d][(point[d] + 1) / 2]) / 2;
    return position;
}

MixedDarcy::Position MixedDarcy::centre(int cell) const {
    const int row = cell / cells_[0];
    return position_of({2 * (cell % cells_[0]) + 1, 2 * (row % cells_[1]) + 1, 2 * (row / cells_[1]) + 1});
}

MixedDarcy::Node MixedDarcy::node_at(int axis, Index point) const {
    Index first{};
    Index last{};
    for (int d = 0; d < 3; ++d) {
        first[d] = std::max(point[d] - 1, 0) / 2;
        last[d] = std::min(point[d] / 2, cells_[d] - 1);
    }
    Node node{axis, point};
    double mass = 0;
    double outward_area = 0;
    for_each_index(first, last, [&](Index cell) {
        // Simpson's rule across the axis, and the trapezoidal rule along it.
        double area = 1;
        for (const int d : {(axis + 1) % 3, (axis + 2) % 3})
            area *= width(d, cell[d]) * (point[d] % 2 == 0 ? 1 : 4) / 6;
        mass += area * width(axis, cell[axis]) / 2 / permeability_[number(cell)][axis];
        node.fluxes.push_back({cell, point[axis] > 2 * cell[axis] ? area : -area});
        outward_area += node.fluxes.back().area;
    });
    node.inverse_mass = 1 / mass;
    if (first[axis] != last[axis]) return node;
    const bool high = point[axis] > 0;
    const DarcyFlow::Face& face = flow_.faces[2 * axis + (high ? 1 : 0)];
    const double value = face.value(position_of(point));
    if (face.given == DarcyFlow::Given::pressure) {
        node.known = -outward_area * value / mass;
    } else {
        node.known = high ? value : -value;
        node.inverse_mass = 0;
    }
    return node;
}

void MixedDarcy::for_each_node(Index first, Index last, const std::function<void(const Node&)>& visit) const {
    for (int axis = 0; axis < 3; ++axis)
        for_each_index(first, last, [&](Index point) {
            if (point[axis] % 2 == 0) visit(node_at(axis, point));
        });
}

/// Each node adds a semidefinite term of rank one. A node on a cut gives half of it to either side.
LocalMatrix MixedDarcy::local_matrix(Index first, Index last) const {
    Index low{};
    Index high{};
    for (int d = 0; d < 3; ++d) {
        low[d] = first[d] / 2;
        high[d] = (last[d] - 1) / 2;
    }
    std::vector<int> unknowns;
    for_each_index(low, high, [&](Index cell) { unknowns.push_back(number(cell)); });
    const auto row_of = [&](Index cell) {
        return ((cell[2] - low[2]) * (high[1] - low[1] + 1) + cell[1] - low[1]) * (high[0] - low[0] + 1) + cell[0] -
               low[0];
    };
    std::vector<SparseMatrix::Entry> entries(27 * unknowns.size());
    for_each_node(first, last, [&](const Node& node) {
        double share = node.inverse_mass;
        for (int d = 0; d < 3; ++d)
            if (node.point[d] % 2 == 1 && (node.point[d] == first[d] || node.point[d] == last[d])) share /= 2;
        for (const auto& [from, left] : node.fluxes)
            for (const auto& [to, right] : node.fluxes) {
                const int neighbour = 13 + 9 * (to[2] - from[2]) + 3 * (to[1] - from[1]) + to[0] - from[0];
                auto& entry = entries[27 * static_cast<std::size_t>(row_of(from)) + neighbour];
                entry = {row_of(from), row_of(to), entry.value + share * (left * right)};
            }
    });
    std::erase_if(entries, [](const auto& entry) { return entry.value == 0; });
    const int rows = static_cast<int>(unknowns.size());
    return {SparseMatrix(rows, rows, entries), std::move(unknowns)};
}

std::vector<LocalMatrix> MixedDarcy::local_matrices(Index boxes) const {
    for (int d = 0; d < 3; ++d)
        if (boxes[d] < 1 || boxes[d] > cells_[d])
            throw InputError(about(d, "takes at least one box, and at most one for each cell"));
    // The cuts run through the middle of cells.
    const auto cut = [&](int d, int k) {
        if (k == 0 || k == boxes[d]) return k == 0 ? 0 : 2 * cells_[d];
        return 2 * static_cast<int>(static_cast<long long>(k) * cells_[d] / boxes[d]) + 1;
    };
    std::vector<LocalMatrix> locals;
    for_each_index({1, 1, 1}, boxes, [&](Index box) {
        locals.push_back(local_matrix({cut(0, box[0] - 1), cut(1, box[1] - 1), cut(2, box[2] - 1)},
                                      {cut(0, box[0]), cut(1, box[1]), cut(2, box[2])}));
    });
    return locals;
}

std::vector<double> MixedDarcy::load() const {
    std::vector<double> load(size());
    for_each_index({}, {cells_[0] - 1, cells_[1] - 1, cells_[2] - 1}, [&](Index cell) {
        const double volume = width(0, cell[0]) * width(1, cell[1]) * width(2, cell[2]);
        load[number(cell)] = volume * flow_.source(centre(number(cell)));
    });
    for_each_node({}, last_point(), [&](const Node& node) {
        for (const auto& [cell, area] : node.fluxes) load[number(cell)] -= area * node.known;
    });
    return load;
}

std::vector<MixedDarcy::Velocity> MixedDarcy::velocities(std::span<const double> pressure) const {
    if (std::cmp_not_equal(pressure.size(), size())) throw InputError("there must be one pressure for each cell");
    std::vector<Velocity> result;
    for_each_node({}, last_point(), [&](const Node& node) {
        double value = node.known;
        for (const auto& [cell, area] : node.fluxes) value += node.inverse_mass * area * pressure[number(cell)];
        result.push_back({node.axis, position_of(node.point), value});
    });
    return result;
}

}  // namespace darcy
