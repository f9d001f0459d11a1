// The order in which a multifrontal solver eliminates: which unknowns meet in which front, on which rank and thread.
#pragma once

#include <functional>
#include <vector>

#include <lumr/coarse/direct/element_system.hpp>

namespace lumr {

/// The elements are the leaves. A front joins its children, and eliminates the unknowns that no element outside it
/// has. The tree follows the partition's bisection, so most fronts lie within one rank; the few above those are
/// repeated on every rank. It does not depend on the number of ranks or threads.
class FrontTree {
public:
    static constexpr int every_rank = -1;

    struct Node {
        int first_element = 0;
        int end_element = 0;
        int first_node = 0;  ///< Of its subtree, which ends with the node itself.
        int parent = -1;
        int rank = 0;
        std::vector<int> children = {};
        int pivots = 0;
        /// The pivots, then the border, each in the order of elimination.
        std::vector<int> unknowns = {};
        /// For each unknown of the border, its position in the parent.
        std::vector<int> in_parent = {};
        /// Of a leaf: for each unknown, its position in the element.
        std::vector<int> in_element = {};

        [[nodiscard]] int size() const { return static_cast<int>(unknowns.size()); }
        [[nodiscard]] int border() const { return size() - pivots; }
    };
    using Visit = std::function<void(int node)>;

    /// Of the nodes within other ranks, only those that are handed up get their unknowns.
    FrontTree(const ElementPattern& pattern, const Communicator& communicator);

    /// Children come before their parent.
    [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
    /// The nodes of all ranks whose parents every rank has, in the order of their ranks.
    [[nodiscard]] const std::vector<int>& handed_up() const { return handed_up_; }
    [[nodiscard]] const std::vector<int>& common() const { return common_; }

    /// Visits this rank's own nodes on threads, children before parents or the other way round.
    void upward(const Visit& visit) const;
    void downward(const Visit& visit) const;

private:
    /// The nodes from the first to the second, which one thread visits.
    using Task = std::pair<int, int>;

    int add_subtree(const ElementPattern& pattern, int first, int end);
    int add_node(const ElementPattern& pattern, int first, int end, int first_node, std::vector<int> children);
    [[nodiscard]] std::vector<int> number_unknowns(const ElementPattern& pattern);
    void find_unknowns(const ElementPattern& pattern, const std::vector<int>& numbers, int node);
    void share_handed_up(const Communicator& communicator);
    void schedule(int rank);

    std::vector<Node> nodes_;
    std::vector<int> handed_up_;
    std::vector<int> common_;
    std::vector<std::vector<Task>> stages_;
};

}  // namespace lumr
