#include <lumr/solvers/tiled/whole_matrix.hpp>

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include <lumr/core/algebra/reordered.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/tiles/local/local_solver.hpp>

namespace lumr {

std::unique_ptr<Operator> factor_whole(const AssembledSystem& system, InteriorSolver kind, int fill) {
    std::vector<int> order(system.points.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int p) { return std::pair(system.points[p].y, system.points[p].x); });
    return std::make_unique<Reordered>(picked<std::vector<std::size_t>>(system.positions, order),
                                       local_solver(system.matrix.submatrix(order, order), kind, fill));
}

}  // namespace lumr
