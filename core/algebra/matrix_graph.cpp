#include <lumr/core/algebra/matrix_graph.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

#include <lumr/core/support/lists.hpp>

namespace lumr {

SparseMatrix graph_of(const SparseMatrix& matrix) {
    std::vector<SparseMatrix::Entry> entries;
    for (int row = 0; row < matrix.rows(); ++row) {
        for (const int column : matrix.columns_in(row)) {
            if (column != row) entries.insert(entries.end(), {{row, column, 1}, {column, row, 1}});
        }
    }
    return {matrix.rows(), matrix.rows(), entries};
}

std::vector<int> widened(const SparseMatrix& graph, std::vector<int> unknowns, int layers) {
    for (std::size_t before = 0; layers > 0 && unknowns.size() > before; --layers) {
        before = unknowns.size();
        for (std::size_t k = 0; k < before; ++k) {
            const auto next = graph.columns_in(unknowns[k]);
            unknowns.insert(unknowns.end(), next.begin(), next.end());
        }
        sort_unique(unknowns);
    }
    return unknowns;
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
