#include <lumr/problems/euler/flow_partition.hpp>

#include <algorithm>
#include <cstdint>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/subdomains.hpp>

namespace lumr::euler {

FlowPartition::FlowPartition(const MedianDual& dual, int parts, Communicator communicator)
    : communicator_(std::move(communicator)) {
    auto members = Subdomains::by_graph(point_graph(dual), parts).members();
    count_ = static_cast<int>(members.size());
    for (int part = 0; part < count_; ++part) {
        std::vector<int>& points = members[part];
        all_points_.insert(all_points_.end(), points.begin(), points.end());
        if (std::int64_t{part} * communicator_.size() / count_ != communicator_.rank()) continue;
        own_points_.insert(own_points_.end(), points.begin(), points.end());
        own_subdomains_.push_back(std::move(points));
    }
}

std::vector<double> FlowPartition::gathered(std::vector<double> own_values) const {
    const std::vector<double> by_subdomain = gather_all(communicator_, std::move(own_values));
    const std::size_t each = by_subdomain.size() / all_points_.size();
    std::vector<double> by_point(by_subdomain.size());
    for (std::size_t place = 0; place < all_points_.size(); ++place)
        std::copy_n(&by_subdomain[place * each], each, &by_point[all_points_[place] * each]);
    return by_point;
}

}  // namespace lumr::euler
