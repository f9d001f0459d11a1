#include <lumr/core/algebra/matrix_graph.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

#include <lumr/core/algebra/row_by_row.hpp>
#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/support/lists.hpp>

namespace lumr {

SparseMatrix pattern_of_nodes(const SparseMatrix& matrix, int block) {
    RowByRow rows;
    std::vector<int> nodes;
    for (int row = 0; row < matrix.rows(); ++row) {
        int end_of_node = 0;
        for (const int column : matrix.columns_in(row)) {
            if (column < end_of_node) continue;
            nodes.push_back(column / block);
            end_of_node = (nodes.back() + 1) * block;
        }
        if ((row + 1) % block != 0) continue;
        if (block > 1) sort_unique(nodes);
        for (const int node : nodes) rows.add(node, 1);
        rows.end_row();
        nodes.clear();
    }
    return std::move(rows).with_columns(matrix.columns() / block);
}

std::vector<int> unknowns_of(const std::vector<int>& nodes, int block) {
    std::vector<int> unknowns;
    for (const int node : nodes) {
        for (int component = 0; component < block; ++component) unknowns.push_back(node * block + component);
    }
    return unknowns;
}

SparseMatrix graph_of(const SparseMatrix& matrix, int block) {
    const SparseMatrix onward = pattern_of_nodes(matrix, block);
    const SparseMatrix back = transposed(onward);
    RowByRow rows(onward.entry_count());
    std::vector<int> neighbours;
    for (int node = 0; node < onward.rows(); ++node) {
        std::ranges::set_union(onward.columns_in(node), back.columns_in(node), std::back_inserter(neighbours));
        for (const int neighbour : neighbours) {
            if (neighbour != node) rows.add(neighbour, 1);
        }
        rows.end_row();
        neighbours.clear();
    }
    return std::move(rows).with_columns(onward.rows());
}

std::vector<int> widened(const SparseMatrix& graph, std::vector<int> vertices, int layers) {
    for (std::vector<int> front = vertices; layers > 0 && !front.empty(); --layers) {
        std::vector<int> next;
        for (const int vertex : front) {
            for (const int neighbour : graph.columns_in(vertex)) {
                if (!std::ranges::binary_search(vertices, neighbour)) next.push_back(neighbour);
            }
        }
        sort_unique(next);
        const auto added = vertices.insert(vertices.end(), next.begin(), next.end());
        std::ranges::inplace_merge(vertices, added);
        front = std::move(next);
    }
    return vertices;
}

std::vector<int> reverse_cuthill_mckee(const SparseMatrix& matrix) {
    const SparseMatrix graph = graph_of(matrix);
    const auto degree_then_index = [&](int p) { return std::pair(graph.columns_in(p).size(), p); };
    std::vector<int> roots(graph.rows());
    std::iota(roots.begin(), roots.end(), 0);
    std::ranges::sort(roots, {}, degree_then_index);

    std::vector<int> order;
    std::vector<bool> seen(roots.size());
    const auto visit = [&](int p) {
        if (!seen[p]) order.push_back(p);
        seen[p] = true;
    };
    // Breadth first through each connected piece, from a vertex of least degree.
    std::size_t next = 0;
    for (const int root : roots) {
        for (visit(root); next < order.size(); ++next) {
            const auto known = std::ssize(order);
            for (const int neighbour : graph.columns_in(order[next])) visit(neighbour);
            std::ranges::sort(order.begin() + known, order.end(), {}, degree_then_index);
        }
    }
    std::ranges::reverse(order);
    return order;
}

}  // namespace lumr
