#include <lumr/interface/boxes/seams.hpp>

#include <algorithm>
#include <tuple>

#include <lumr/core/support/lists.hpp>

namespace lumr::multilevel {
namespace {

/// Where one of this rank's boxes meets another. Both sides find the same contacts, so no message sets them up.
struct Contact {
    int own_node;
    int other_node;
    int other_rank;
    std::vector<int> slots;
};

}  // namespace

Seams::Seams(const Cover& cover, const Layout& layout) {
    const BoxTree& tree = cover.tree();
    std::vector<Contact> contacts;
    Post::Counts counts;
    std::vector<int> slot_at;
    for (const Box& box : layout.boxes) {
        const std::size_t first_contact = contacts.size();
        std::vector<int> shared;
        cover.for_each_touching(tree[box.node].lines, [&](int other) {
            if (other == box.node) return;
            std::vector<int> points;
            for_each_point(overlap_of(box.extent, cover.extent_of(other)),
                           [&](const Index& point) { points.push_back(static_cast<int>(box.position(point))); });
            shared.insert(shared.end(), points.begin(), points.end());
            counts[tree[other].rank] += points.size();
            contacts.push_back({box.node, other, tree[other].rank, std::move(points)});
        });
        sort_unique(shared);
        slot_at.resize(std::max<std::size_t>(slot_at.size(), box.size()));
        for (const int position : shared) {
            slot_at[position] = static_cast<int>(positions_.size());
            positions_.push_back(position);
        }
        first_slot_.push_back(positions_.size());
        for (Contact& contact : std::span(contacts).subspan(first_contact)) {
            for (int& entry : contact.slots) entry = slot_at[entry];
        }
    }
    post_ = Post(cover.communicator(), counts, counts);
    outbox_.resize(post_.outbox_size());
    inbox_.resize(post_.inbox_size());

    // A message goes by the sender's node, and then by the receiver's.
    std::ranges::sort(contacts, {},
                      [](const Contact& c) { return std::tuple(c.other_rank, c.own_node, c.other_node); });
    for (const Contact& contact : contacts)
        sent_slots_.insert(sent_slots_.end(), contact.slots.begin(), contact.slots.end());
    std::ranges::sort(contacts, {},
                      [](const Contact& c) { return std::tuple(c.other_rank, c.other_node, c.own_node); });
    std::vector<Received> from_later_boxes;
    int at = 0;
    for (const Contact& contact : contacts) {
        auto& list = contact.other_node < contact.own_node ? received_ : from_later_boxes;
        for (const int slot : contact.slots) list.push_back({slot, at++});
    }
    from_earlier_boxes_ = received_.size();
    received_.insert(received_.end(), from_later_boxes.begin(), from_later_boxes.end());
}

std::vector<bool> Seams::first_of_their_point() const {
    std::vector<bool> is_first(slots(), true);
    for (std::size_t k = 0; k < from_earlier_boxes_; ++k) is_first[received_[k].slot] = false;
    return is_first;
}

}  // namespace lumr::multilevel
