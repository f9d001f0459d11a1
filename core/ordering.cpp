#include <lumr/core/ordering.hpp>

#include <algorithm>
#include <numeric>

#include <lumr/core/subdomains.hpp>

namespace lumr {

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
