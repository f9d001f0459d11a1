#include <lumr/coarse/direct/multifrontal.hpp>

#include <algorithm>

#include <lumr/core/parallel/collectives.hpp>

namespace lumr {

Multifrontal::Multifrontal(const ElementPattern& pattern, const std::vector<ElementMatrix>& matrices, bool positive,
                           Communicator communicator)
    : pattern_(pattern),
      communicator_(std::move(communicator)),
      first_element_(pattern.first_of_rank(communicator_.rank())),
      tree_(pattern, communicator_) {
    collectively(communicator_, [&] { allocate(positive); });
    factor(matrices);
}

void Multifrontal::allocate(bool positive) {
    const auto& nodes = tree_.nodes();
    const auto is_here = [&](int n) {
        return nodes[n].rank == communicator_.rank() || nodes[n].rank == FrontTree::every_rank;
    };
    std::size_t stored = 0;

    std::size_t values = 0;
    fronts_.reserve(nodes.size());
    for (int n = 0; n < std::ssize(nodes); ++n) {
        fronts_.push_back({nodes[n].pivots, nodes[n].border(), positive});
        value_starts_.push_back(values);
        if (is_here(n) || (nodes[n].parent >= 0 && is_here(nodes[n].parent))) values += nodes[n].size();
        if (is_here(n)) stored += fronts_[n].stored();
    }
    factors_ = Array(stored);

    values_ = Array(values);
    stored = 0;
    for (int n = 0; n < std::ssize(nodes); ++n) {
        if (!is_here(n)) continue;
        fronts_[n].factors = factors_.data() + std::exchange(stored, stored + fronts_[n].stored());
    }
}

template <class Count, class Data>
void Multifrontal::hand_up(const Count& count, const Data& data) const {
    if (tree_.handed_up().empty()) return;
    std::vector<double> all;
    for (const int node : tree_.handed_up()) {
        if (tree_.nodes()[node].rank == communicator_.rank())
            all.insert(all.end(), data(node), data(node) + count(node));
    }
    all = gather_all(communicator_, std::move(all));
    const double* next = all.data();
    for (const int node : tree_.handed_up())
        std::copy_n(std::exchange(next, next + count(node)), count(node), data(node));
}

void Multifrontal::factor(const std::vector<ElementMatrix>& matrices) {
    const auto& nodes = tree_.nodes();
    std::vector<Array> updates(nodes.size());
    const auto entries = [&](int n) { return static_cast<std::size_t>(nodes[n].border()) * nodes[n].border(); };
    const auto update = [&](int n) {
        updates[n].resize(entries(n));
        return updates[n].data();
    };
    const auto eliminate = [&](int n) {
        double* a22 = update(n);
        if (nodes[n].children.empty()) {
            const ElementMatrix matrix = matrices[nodes[n].first_element - first_element_];
            for (const int column : nodes[n].in_element) {
                for (const int row : nodes[n].in_element) *a22++ = matrix.values[column * matrix.stride + row];
            }
            return;
        }
        fronts_[n].clear(a22);
        for (const int child : nodes[n].children) {
            fronts_[n].add(updates[child].data(), nodes[child].in_parent, a22);
            updates[child] = Array();
        }
        fronts_[n].eliminate(a22);
    };
    collectively(communicator_, [&] { tree_.upward(eliminate); });
    hand_up(entries, update);
    collectively(communicator_, [&] { std::ranges::for_each(tree_.common(), eliminate); });
}

void Multifrontal::solve(std::span<double> values) const {
    const auto& nodes = tree_.nodes();
    const auto element_values = [&](int n) {
        return values.subspan(pattern_.starts[nodes[n].first_element] - pattern_.starts[first_element_],
                              pattern_.of(nodes[n].first_element).size());
    };
    const auto border_values = [&](int n) { return values_of(n) + nodes[n].pivots; };
    const auto forward = [&](int n) {
        double* x = values_of(n);
        if (nodes[n].children.empty()) {
            const auto shares = element_values(n);
            for (const int k : nodes[n].in_element) *x++ = shares[k];
            return;
        }
        std::fill_n(x, nodes[n].size(), 0.0);
        for (const int child : nodes[n].children) {
            const double* load = border_values(child);
            for (const int position : nodes[child].in_parent) x[position] += *load++;
        }
        fronts_[n].forward(x);
    };
    const auto backward = [&](int n) {
        double* x = border_values(n);
        for (const int position : nodes[n].in_parent) *x++ = values_of(nodes[n].parent)[position];
        if (!nodes[n].children.empty()) return fronts_[n].backward(values_of(n));
        const auto solution = element_values(n);
        std::ranges::fill(solution, 0.0);
        x = values_of(n);
        for (const int k : nodes[n].in_element) solution[k] = *x++;
    };
    tree_.upward(forward);
    hand_up([&](int n) { return nodes[n].border(); }, border_values);
    std::for_each(tree_.common().begin(), tree_.common().end(), forward);
    std::for_each(tree_.common().rbegin(), tree_.common().rend(), backward);
    tree_.downward(backward);
}

}  // namespace lumr
