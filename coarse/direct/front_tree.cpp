#include <lumr/coarse/direct/front_tree.hpp>

#include <algorithm>
#include <numeric>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/parallel.hpp>

namespace lumr {

FrontTree::FrontTree(const ElementPattern& pattern, const Communicator& communicator) {
    nodes_.reserve(2 * pattern.elements());
    add_subtree(pattern, 0, pattern.elements());
    const std::vector<int> numbers = number_unknowns(pattern);
    schedule(communicator.rank());
    upward([&](int node) { find_unknowns(pattern, numbers, node); });
    for (int n = 0; n < std::ssize(nodes_); ++n) {
        if (nodes_[n].rank == every_rank) {
            common_.push_back(n);
        } else if (nodes_[n].parent >= 0 && nodes_[nodes_[n].parent].rank == every_rank) {
            handed_up_.push_back(n);
        }
    }
    share_handed_up(communicator);
    for (const int node : common_) find_unknowns(pattern, numbers, node);
}

void FrontTree::share_handed_up(const Communicator& communicator) {
    std::vector<int> lists;
    for (const int node : handed_up_) {
        if (nodes_[node].rank != communicator.rank()) continue;
        lists.push_back(nodes_[node].size());
        lists.insert(lists.end(), nodes_[node].unknowns.begin(), nodes_[node].unknowns.end());
    }
    lists = gather_all(communicator, std::move(lists));
    auto next = lists.begin();
    for (const int node : handed_up_) {
        nodes_[node].unknowns.assign(next + 1, next + 1 + *next);
        next += 1 + *next;
    }
}

int FrontTree::add_node(const ElementPattern& pattern, int first, int end, int first_node, std::vector<int> children) {
    const int node = static_cast<int>(nodes_.size());
    for (const int child : children) nodes_[child].parent = node;
    const int rank = pattern.ranks[first] == pattern.ranks[end - 1] ? pattern.ranks[first] : every_rank;
    nodes_.push_back({first, end, first_node, -1, rank, std::move(children)});
    return node;
}

int FrontTree::add_subtree(const ElementPattern& pattern, int first, int end) {
    constexpr int joined_at_once = 4;  // Smaller fronts cost more in calls than they save in operations.
    const int first_node = static_cast<int>(nodes_.size());
    std::vector<int> children;
    if (end - first <= joined_at_once) {
        for (int e = first; e < end; ++e)
            children.push_back(add_node(pattern, e, e + 1, static_cast<int>(nodes_.size()), {}));
    } else {
        const auto depths = pattern.cut_depths.begin();
        const int cut = static_cast<int>(std::min_element(depths + first + 1, depths + end) - depths);
        children = {add_subtree(pattern, first, cut), add_subtree(pattern, cut, end)};
    }
    return add_node(pattern, first, end, first_node, std::move(children));
}

/// Counts each node's pivots, and returns each unknown's position in the order of elimination.
std::vector<int> FrontTree::number_unknowns(const ElementPattern& pattern) {
    std::vector<int> last_element(pattern.unknown_count);
    for (int e = 0; e < pattern.elements(); ++e) {
        for (const int unknown : pattern.of(e)) {
            if (unknown != ElementPattern::dropped) last_element[unknown] = e;
        }
    }
    std::vector<int> home(pattern.unknown_count, -1);
    for (const Node& leaf : nodes_) {
        if (!leaf.children.empty()) continue;
        for (const int unknown : pattern.of(leaf.first_element)) {
            if (unknown == ElementPattern::dropped || home[unknown] >= 0) continue;
            int node = leaf.parent;
            while (nodes_[node].end_element <= last_element[unknown]) node = nodes_[node].parent;
            home[unknown] = node;
            ++nodes_[node].pivots;
        }
    }
    std::vector<int> next(nodes_.size());
    std::transform_exclusive_scan(nodes_.begin(), nodes_.end(), next.begin(), 0, std::plus(),
                                  [](const Node& node) { return node.pivots; });
    for (int& entry : home) entry = next[entry]++;
    return home;
}

void FrontTree::find_unknowns(const ElementPattern& pattern, const std::vector<int>& numbers, int node) {
    Node& front = nodes_[node];
    if (front.children.empty()) {
        const auto unknowns = pattern.of(front.first_element);
        front.in_element.reserve(unknowns.size());
        for (int k = 0; k < std::ssize(unknowns); ++k) {
            if (unknowns[k] != ElementPattern::dropped) front.in_element.push_back(k);
        }
        std::ranges::sort(front.in_element, {}, [&](int k) { return numbers[unknowns[k]]; });
        front.unknowns.reserve(unknowns.size());
        for (const int k : front.in_element) front.unknowns.push_back(numbers[unknowns[k]]);
        return;
    }
    const auto border_of = [&](int child) { return std::span(nodes_[child].unknowns).subspan(nodes_[child].pivots); };
    thread_local std::vector<int> merged;
    for (const int child : front.children) {
        merged.clear();
        std::ranges::set_union(front.unknowns, border_of(child), std::back_inserter(merged));
        front.unknowns = merged;
    }
    for (const int child : front.children) {
        nodes_[child].in_parent.reserve(nodes_[child].border());
        int position = 0;
        for (const int unknown : border_of(child)) {
            while (front.unknowns[position] != unknown) ++position;
            nodes_[child].in_parent.push_back(position);
        }
    }
}

/// Small subtrees are one task each, in the first stage. A node above them waits one stage for its last child.
void FrontTree::schedule(int rank) {
    const auto wanted = [&](int node) { return node >= 0 && nodes_[node].rank == rank; };
    const int small = std::max(16, nodes_.back().end_element / 64);
    const auto is_small = [&](int node) {
        return wanted(node) && nodes_[node].end_element - nodes_[node].first_element <= small;
    };

    std::vector<std::size_t> stage(nodes_.size());
    for (int n = 0; n < std::ssize(nodes_); ++n) {
        if (!wanted(n) || is_small(nodes_[n].parent)) continue;
        if (!is_small(n)) {
            for (const int child : nodes_[n].children) stage[n] = std::max(stage[n], stage[child] + 1);
        }
        stages_.resize(std::max(stages_.size(), stage[n] + 1));
        stages_[stage[n]].emplace_back(is_small(n) ? nodes_[n].first_node : n, n);
    }
}

void FrontTree::upward(const Visit& visit) const {
    for (const auto& tasks : stages_) {
        parallel_for(tasks.size(), [&](std::size_t t) {
            for (int node = tasks[t].first; node <= tasks[t].second; ++node) visit(node);
        });
    }
}

void FrontTree::downward(const Visit& visit) const {
    for (auto tasks = stages_.rbegin(); tasks != stages_.rend(); ++tasks) {
        parallel_for(tasks->size(), [&](std::size_t t) {
            for (int node = (*tasks)[t].second; node >= (*tasks)[t].first; --node) visit(node);
        });
    }
}

}  // namespace lumr
