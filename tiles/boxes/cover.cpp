#include <lumr/tiles/boxes/cover.hpp>

#include <algorithm>
#include <utility>

namespace lumr::multilevel {

std::int64_t LatticeAxis::index_of(std::int64_t line) const {
    return kept.empty() ? line << halvings : std::ranges::lower_bound(kept, line) - kept.begin();
}

Cover::Cover(const BoxTree& tree, int level, Communicator communicator)
    : tree_(&tree), communicator_(std::move(communicator)), level_(level), chosen_(tree.size()) {
    for (int axis = 0; axis < tree.map().dimension; ++axis) lattice_[axis].halvings = level;
    for (int node = 0; node < tree.size(); ++node) chosen_[node] = tree.is_leaf(node) && tree[node].level == level;
}

Cover Cover::on(Lattice lattice) const {
    Cover result = *this;
    result.lattice_ = std::move(lattice);
    return result;
}

Cover Cover::joined(int level) const {
    // Larger boxes would have fewer seams, but leave threads and ranks idle sooner.
    const double most_cells = tree_->map().dimension == 3 ? 32768 : 16384;
    Cover result = *this;
    result.level_ = level;
    result.chosen_.assign(chosen_.size(), false);
    tree_->walk([&](int node) {
        if ((*tree_)[node].level < level) return false;
        const bool is_box = chosen_[node] || tree_->is_leaf(node) || extent_of(node).cell_count() <= most_cells;
        result.chosen_[node] = is_box;
        return !is_box;
    });
    return result;
}

Extent Cover::extent_of(int node) const {
    Extent extent = (*tree_)[node].lines;
    for (int axis = 0; axis < max_axes; ++axis) {
        extent.low[axis] = lattice_[axis].index_of(extent.low[axis]);
        extent.high[axis] = lattice_[axis].index_of(extent.high[axis]);
    }
    return extent;
}

double Cover::point_count() const {
    double count = 0;
    for_each_node([&](int node) { count += static_cast<double>(extent_of(node).point_count()); });
    return count;
}

Layout Cover::layout() const {
    Layout layout;
    for_each_node([&](int node) {
        if ((*tree_)[node].rank == communicator_.rank()) layout.add({node, extent_of(node), tree_->map().dimension});
    });
    return layout;
}

}  // namespace lumr::multilevel
