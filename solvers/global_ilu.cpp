#include <lumr/solvers/global_ilu.hpp>

#include <algorithm>
#include <numeric>

#include <lumr/core/reordered.hpp>

namespace lumr {

std::unique_ptr<Operator> global_ilu(const AssembledSystem& system, int fill, IncompleteLu::Dropped dropped) {
    std::vector<int> order(system.points.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int p) { return std::pair(system.points[p].y, system.points[p].x); });
    auto factors = std::make_unique<IncompleteLu>(system.matrix.submatrix(order, order), fill, dropped);
    std::vector<std::size_t> positions;
    for (const int p : order) positions.push_back(system.positions[p]);
    return std::make_unique<Reordered>(std::move(positions), std::move(factors));
}

}  // namespace lumr
