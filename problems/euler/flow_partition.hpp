// The points of a mesh, cut into subdomains that are dealt out to the ranks. The subdomains do not depend on the ranks.
#pragma once

#include <span>
#include <vector>

#include <lumr/core/communicator.hpp>
#include <lumr/problems/euler/median_dual.hpp>

namespace lumr::euler {

class FlowPartition {
public:
    /// At most `parts` subdomains, by METIS. Each rank gets a run of them, which is empty if there are too few.
    FlowPartition(const MedianDual& dual, int parts, Communicator communicator = {});

    [[nodiscard]] int count() const { return count_; }
    [[nodiscard]] const Communicator& communicator() const { return communicator_; }

    /// The points of each of this rank's subdomains, and the same in one list.
    [[nodiscard]] const std::vector<std::vector<int>>& own_subdomains() const { return own_subdomains_; }
    [[nodiscard]] const std::vector<int>& own_points() const { return own_points_; }

    /// From some values for each of `own_points()`, those of all points in the order of the mesh. All ranks call it.
    [[nodiscard]] std::vector<double> gathered(std::vector<double> own_values) const;

private:
    Communicator communicator_;
    int count_ = 0;
    std::vector<std::vector<int>> own_subdomains_;
    std::vector<int> own_points_;
    std::vector<int> all_points_;  ///< Subdomain after subdomain, and so rank after rank.
};

}  // namespace lumr::euler
