// The points that boxes of one grid have in common.
#pragma once

#include <span>
#include <vector>

#include <lumr/core/parallel/post.hpp>
#include <lumr/tiles/boxes/cover.hpp>
#include <lumr/tiles/boxes/stencils.hpp>

namespace lumr::multilevel {

/// Each box has a *slot* for each of its points that another box has too, or it itself at the other end of a periodic
/// axis. Slots are numbered box after box.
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
        /// Whether at least `count` slots are left before a position.
        [[nodiscard]] bool has(std::size_t count, std::ptrdiff_t limit) const {
            return slot + count <= end && positions[slot + count - 1] < limit;
        }
    };
    [[nodiscard]] Walk walk(std::size_t b) const { return {positions_.data(), first_slot_[b], first_slot_[b + 1]}; }

    /// Replaces the value in each slot by the sum over all boxes that have its point. They are added in the order of
    /// the boxes, so that all get the same bits. Every rank calls it.
    template <class T>
    void sum(std::span<T> values) const {
        double* outgoing = outbox_.data();
        for (const Run& run : sent_) {
            for (int k = 0; k < run.count; ++k) *outgoing++ = static_cast<double>(values[run.slot + k]);
        }
        post_.send(outbox_, inbox_);
        const auto add = [&](const std::vector<Run>& runs, T* totals) {
            for (const Run& run : runs) {
                for (int k = 0; k < run.count; ++k) totals[run.slot + k] += from_message<T>(inbox_[run.at + k]);
            }
        };
        thread_local std::vector<T> earlier;
        earlier.assign(values.size(), T{});
        add(from_earlier_boxes_, earlier.data());
        for (std::size_t slot = 0; slot < values.size(); ++slot) values[slot] += earlier[slot];
        add(from_later_boxes_, values.data());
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
    /// Slots that follow one another, as their values do in a message.
    struct Run {
        int slot;
        int at;
        int count;
    };
    static void append(std::vector<Run>& runs, const std::vector<int>& slots, int& at);

    std::vector<int> positions_;
    std::vector<std::size_t> first_slot_{0};
    Post post_;
    std::vector<Run> sent_;
    std::vector<Run> from_earlier_boxes_;  ///< Than the slot's own.
    std::vector<Run> from_later_boxes_;
    mutable std::vector<double> outbox_;
    mutable std::vector<double> inbox_;
};

}  // namespace lumr::multilevel
