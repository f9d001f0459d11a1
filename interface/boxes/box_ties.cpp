#include <lumr/interface/boxes/box_ties.hpp>

#include <utility>

#include <lumr/core/parallel/transport.hpp>
#include <lumr/interface/boxes/owners.hpp>

namespace lumr::multilevel {
namespace {

struct Rim {
    std::vector<std::pair<int, Owner>> tied;  ///< With their positions.
    std::vector<std::size_t> lone_contacts;
    int tied_points = 0;
};

Rim rim_of(const BoxTree& tree, const Box& box) {
    Rim rim;
    Owners owners;
    for_each_on_rim(box.extent, tree.map().dimension, [&](const Index& point) {
        find_owners(tree, box.node, point, owners);
        if (owners.list.front().leaf == box.node && owners.list.front().point == point) {
            if (owners.is_lone_contact) rim.lone_contacts.push_back(box.start + box.position(point));
            return;
        }
        ++rim.tied_points;
        for (const Owner& owner : owners.list) rim.tied.emplace_back(box.position(point), owner);
    });
    return rim;
}

}  // namespace

BoxTies::BoxTies(const BoxTree& tree, const Layout& leaves, const Communicator& communicator)
    : ties_(leaves.boxes.size()) {
    std::vector<Rim> rims(leaves.boxes.size());
    leaves.for_each([&](std::size_t b, const Box& box) { rims[b] = rim_of(tree, box); });

    Post::Counts sent;
    for (const Rim& rim : rims) {
        for (const auto& [position, owner] : rim.tied) ++sent[tree[owner.leaf].rank];
    }
    // Each tie tells its owner's rank the leaf and the point.
    constexpr std::size_t words = 1 + max_axes;
    std::vector<std::vector<std::int64_t>> requests(communicator.size());
    Post::Counts next = Post::starts_of(sent);
    for (std::size_t b = 0; b < rims.size(); ++b) {
        for (const auto& [position, owner] : rims[b].tied) {
            const int rank = tree[owner.leaf].rank;
            ties_[b].push_back({position, static_cast<int>(next[rank]++), owner.trial, owner.test});
            requests[rank].insert(requests[rank].end(), {owner.leaf, owner.point[0], owner.point[1], owner.point[2]});
        }
        tied_points_ += rims[b].tied_points;
        lone_contacts_.insert(lone_contacts_.end(), rims[b].lone_contacts.begin(), rims[b].lone_contacts.end());
    }

    Post::Counts received;
    const auto orders = communicator.transport().swap_lists(requests);
    for (int rank = 0; rank < communicator.size(); ++rank) {
        const std::vector<std::int64_t>& order = orders[rank];
        if (!order.empty()) received[rank] = order.size() / words;
        for (std::size_t k = 0; k < order.size(); k += words) {
            const Box& box = leaves.boxes[leaves.find(static_cast<int>(order[k]))];
            owners_.push_back(box.start + box.position({order[k + 1], order[k + 2], order[k + 3]}));
        }
    }
    post_ = Post(communicator, std::move(sent), std::move(received));
}

void BoxTies::take_out(std::span<const Tie> ties, Mail& mail, double* balances, std::ptrdiff_t first) {
    for (const Tie& tie : ties) mail[tie.in_mail] = tie.test * balances[tie.position - first];
    for (const Tie& tie : ties) balances[tie.position - first] = 0;
}

}  // namespace lumr::multilevel
