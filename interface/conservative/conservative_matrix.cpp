#include <lumr/interface/conservative/conservative_matrix.hpp>

namespace lumr {
namespace {

/// A share of an unknown in a point of a block.
struct Share {
    int unknown;
    double trial;
    double test;
};

void add_rows(const BlockBatches& batches, int b, const std::vector<std::vector<Share>>& shares,
              std::vector<SparseMatrix::Entry>& entries) {
    const Counts cells = batches.blocks()[b].cells;
    const auto add = [&](Node from, Node to, double value) {
        if (to.i < 0 || to.j < 0 || to.i > cells.x || to.j > cells.y) return;
        for (const Share& row : shares[index_in(cells, from)]) {
            for (const Share& column : shares[index_in(cells, to)])
                entries.push_back({row.unknown, column.unknown, row.test * value * column.trial});
        }
    };
    for (int j = 0; j <= cells.y; ++j) {
        for (int i = 0; i <= cells.x; ++i) {
            const Star star = batches.row(b, {i, j});
            add({i, j}, {i, j}, star.center);
            for (const Side side : all_sides) add({i, j}, Node{i, j} + outward(side), star.toward(side));
        }
    }
}

}  // namespace

AssembledSystem assemble_matrix(const Tessellation& tessellation, const Skeleton& skeleton,
                                const BlockBatches& batches) {
    AssembledSystem system;
    const auto add_unknown = [&](std::size_t position, Point point) {
        system.positions.push_back(position);
        system.points.push_back(position_of(point));
        return static_cast<int>(system.points.size()) - 1;
    };
    std::vector<int> on_skeleton(skeleton.space().size(), -1);
    std::vector<SparseMatrix::Entry> entries;
    std::vector<std::vector<Share>> shares;  // For each point of a block.
    std::vector<bool> held(batches.grid_size());
    for (std::size_t g = 0; g < batches.groups().size(); ++g) {
        for (const auto& point : batches.held_in(g)) held[batches.groups()[g].grid_start + point.offset] = true;
    }
    for (int b = 0; b < std::ssize(batches.blocks()); ++b) {
        const Block& block = batches.blocks()[b];
        const auto rim = rim_points(block.cells);
        shares.resize(point_count(block.cells));
        for (auto& list : shares) list.clear();
        for (const Tie& tie : skeleton.ties_of_block(b)) {
            if (skeleton.entities()[tie.point.entity].fixed) continue;
            for (int k = 0; k < tie.length; ++k) {
                const int p = rim[tie.slot + k];
                const auto index = skeleton.address(tie.point).index + k;
                if (on_skeleton[index] < 0) on_skeleton[index] = add_unknown(batches.grid_size() + index, {});
                shares[p].push_back({on_skeleton[index], tie.trial, tie.test});
                if (tie.hangs()) continue;
                system.points[on_skeleton[index]] =
                    position_of(block.point(tessellation, {p % (block.cells.x + 1), p / (block.cells.x + 1)}));
            }
        }
        for (int j = 1; j < block.cells.y; ++j) {
            for (int i = 1; i < block.cells.x; ++i) {
                if (held[batches.position(b, {i, j})]) continue;
                shares[index_in(block.cells, {i, j})].push_back(
                    {add_unknown(batches.position(b, {i, j}), block.point(tessellation, {i, j})), 1, 1});
            }
        }
        add_rows(batches, b, shares, entries);
    }
    const int size = static_cast<int>(system.points.size());
    system.matrix = SparseMatrix(size, size, entries);
    return system;
}

}  // namespace lumr
