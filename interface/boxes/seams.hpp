// The points that boxes of one grid have in common.
#pragma once

#include <span>
#include <vector>

#include <lumr/core/parallel/post.hpp>
#include <lumr/tiles/boxes/cover.hpp>
#include <lumr/tiles/boxes/stencils.hpp>

namespace lumr::multilevel {

/// Each box has a *slot* for each of its points that another box has too. Slots are numbered box after box.
class Seams {
public:
    Seams() = default;
    Seams(const Cover& cover, const Layout& layout);

    [[nodiscard]] std::size_t slots() const { return positions_.size(); }

    /// Calls `visit(slot, position in the box)` for the slots of box `b`, in the order of their positions.
    template <class Visit>
    void for_each_slot(std::size_t b, const Visit& visit) const {
        for (std::size_t slot = first_slot_[b]; slot < first_slot_[b + 1]; ++slot) visit(slot, positions_[slot]);
    }

    /// The same, a stretch at a time.
    struct Walk {
        const int* positions;
        std::size_t slot;
        std::size_t end;

        template <class Visit>
        void up_to(std::ptrdiff_t limit, const Visit& visit) {
            for (; slot < end && positions[slot] < limit; ++slot) visit(slot, positions[slot]);
        }
    };
    [[nodiscard]] Walk walk(std::size_t b) const { return {positions_.data(), first_slot_[b], first_slot_[b + 1]}; }

    /// Replaces the value in each slot by the sum over all boxes that have its point. They are added in the order of
    /// the boxes, so that all get the same bits. Every rank calls it.
    template <class T>
    void sum(std::span<T> values) const {
        for (std::size_t k = 0; k < sent_slots_.size(); ++k) outbox_[k] = static_cast<double>(values[sent_slots_[k]]);
        post_.send(outbox_, inbox_);
        std::vector<T> totals(values.size());
        const auto add_received = [&](std::size_t first, std::size_t end) {
            for (std::size_t k = first; k < end; ++k)
                totals[received_[k].slot] += from_message<T>(inbox_[received_[k].at]);
        };
        add_received(0, from_earlier_boxes_);
        for (std::size_t slot = 0; slot < values.size(); ++slot) totals[slot] += values[slot];
        add_received(from_earlier_boxes_, received_.size());
        std::ranges::copy(totals, values.begin());
    }

    /// The same for values on the whole boxes.
    template <class T>
    void sum_in(const Layout& layout, T* array) const {
        std::vector<T> values(slots());
        const auto for_each_value = [&](const auto& visit) {
            for (std::size_t b = 0; b < layout.boxes.size(); ++b) {
                T* on_box = array + layout.boxes[b].start;
                for_each_slot(
                    b, [&](std::size_t slot, std::ptrdiff_t position) { visit(values[slot], on_box[position]); });
            }
        };
        for_each_value([](T& in_slot, T on_box) { in_slot = on_box; });
        sum(std::span(values));
        for_each_value([](T in_slot, T& on_box) { on_box = in_slot; });
    }

    /// For each slot, whether its box is the first of all that have its point.
    [[nodiscard]] std::vector<bool> first_of_their_point() const;

private:
    struct Received {
        int slot;
        int at;  ///< In the inbox.
    };

    std::vector<int> positions_;
    std::vector<std::size_t> first_slot_{0};
    Post post_;
    std::vector<int> sent_slots_;
    std::vector<Received> received_;  ///< What comes from earlier boxes than the slot's own, and then the rest.
    std::size_t from_earlier_boxes_ = 0;
    mutable std::vector<double> outbox_;
    mutable std::vector<double> inbox_;
};

}  // namespace lumr::multilevel
