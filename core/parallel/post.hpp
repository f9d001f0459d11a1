// The same messages between the same ranks, again and again.
#pragma once

#include <cstddef>
#include <map>
#include <span>

#include <lumr/core/communicator.hpp>

namespace lumr {

/// An outbox has a part for each rank that gets something, in the order of the ranks, and an inbox likewise. A rank may
/// write to itself. Only ranks that have something to say to each other take part.
class Post {
public:
    using Counts = std::map<int, std::size_t>;  ///< By rank.

    Post() = default;
    Post(Communicator communicator, Counts sent, Counts received);

    [[nodiscard]] std::size_t outbox_size() const { return outbox_size_; }
    [[nodiscard]] std::size_t inbox_size() const { return inbox_size_; }
    /// Where each rank's part starts, in a box with these counts.
    static Counts starts_of(Counts counts);

    void send(std::span<double> outbox, std::span<double> inbox) const { deliver(sent_, outbox, received_, inbox); }
    /// The way back: an answer to each entry of the inbox.
    void reply(std::span<double> inbox, std::span<double> outbox) const { deliver(received_, inbox, sent_, outbox); }

private:
    void deliver(const Counts& leaving, std::span<double> from, const Counts& arriving, std::span<double> to) const;

    Communicator communicator_;
    Counts sent_;
    Counts received_;
    std::size_t outbox_size_ = 0;
    std::size_t inbox_size_ = 0;
};

}  // namespace lumr
