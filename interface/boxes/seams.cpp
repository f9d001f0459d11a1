#include <lumr/interface/boxes/seams.hpp>

#include <algorithm>
#include <tuple>

namespace lumr::multilevel {
namespace {

/// Where one of this rank's boxes meets another. Both sides find the same contacts, so no message sets them up.
struct Contact {
    int own_node;
    int other_node;
    int other_rank;
    Index turns;  ///< The other has the points so many periods further along each axis.
    std::vector<int> slots;
};

Extent shifted(const Extent& extent, const Index& turns, const Extent& whole) {
    const Index shift{turns[0] * whole.high[0], turns[1] * whole.high[1], turns[2] * whole.high[2]};
    return {extent.low + shift, extent.high + shift};
}

/// The turns by which a box can meet others: none, unless it lies at a periodic end.
Extent turns_for(const Extent& lines, const TileMap& map) {
    Extent turns;
    for (int axis = 0; axis < map.dimension; ++axis) {
        if (!map.is_periodic[axis]) continue;
        turns.low[axis] = lines.high[axis] == map.whole().high[axis] ? -1 : 0;
        turns.high[axis] = lines.low[axis] == 0 ? 1 : 0;
    }
    return turns;
}

}  // namespace

Seams::Seams(const Cover& cover, const Layout& layout) {
    const BoxTree& tree = cover.tree();
    std::vector<Contact> contacts;
    Post::Counts counts;
    std::vector<int> slot_at;
    for (const Box& box : layout.boxes) {
        const std::size_t first_contact = contacts.size();
        slot_at.resize(std::max<std::size_t>(slot_at.size(), box.size()));
        const int shared = -1 - box.node;  // A mark that no earlier box has left.
        for_each_point(turns_for(tree[box.node].lines, tree.map()), [&](const Index& turns) {
            cover.for_each_touching(shifted(tree[box.node].lines, turns, tree[0].lines), [&](int other) {
                if (other == box.node && turns == Index{}) return;
                std::vector<int> points;
                for_each_point(
                    overlap_of(box.extent, shifted(cover.extent_of(other), Index{} - turns, cover.extent_of(0))),
                    [&](const Index& point) { points.push_back(static_cast<int>(box.position(point))); });
                for (const int position : points) slot_at[position] = shared;
                counts[tree[other].rank] += points.size();
                contacts.push_back({box.node, other, tree[other].rank, turns, std::move(points)});
            });
        });
        for_each_on_rim(box.extent, tree.map().dimension, [&](const Index& point) {
            const auto position = static_cast<int>(box.position(point));
            if (slot_at[position] != shared) return;
            slot_at[position] = static_cast<int>(positions_.size());
            positions_.push_back(position);
        });
        first_slot_.push_back(positions_.size());
        for (Contact& contact : std::span(contacts).subspan(first_contact)) {
            for (int& entry : contact.slots) entry = slot_at[entry];
        }
    }
    post_ = Post(cover.communicator(), counts, counts);
    outbox_.resize(post_.outbox_size());
    inbox_.resize(post_.inbox_size());

    // A message goes by the sender's node, then by where that has the points, and then by the receiver's node.
    std::ranges::sort(contacts, {}, [](const Contact& c) {
        return std::tuple(c.other_rank, c.own_node, Index{} - c.turns, c.other_node);
    });
    int at = 0;
    for (const Contact& contact : contacts) append(sent_, contact.slots, at);
    std::ranges::sort(contacts, {},
                      [](const Contact& c) { return std::tuple(c.other_rank, c.other_node, c.turns, c.own_node); });
    at = 0;
    for (const Contact& contact : contacts) {
        const bool is_earlier = std::pair(contact.other_node, contact.turns) < std::pair(contact.own_node, Index{});
        append(is_earlier ? from_earlier_boxes_ : from_later_boxes_, contact.slots, at);
    }
}

void Seams::append(std::vector<Run>& runs, const std::vector<int>& slots, int& at) {
    for (const int slot : slots) {
        if (runs.empty() || runs.back().slot + runs.back().count != slot || runs.back().at + runs.back().count != at)
            runs.push_back({slot, at, 0});
        ++runs.back().count;
        ++at;
    }
}

std::vector<bool> Seams::first_of_their_point() const {
    std::vector<bool> is_first(slots(), true);
    for (const Run& run : from_earlier_boxes_) std::fill_n(is_first.begin() + run.slot, run.count, false);
    return is_first;
}

}  // namespace lumr::multilevel
