#include <lumr/core/parallel/post.hpp>

#include <algorithm>
#include <utility>
#include <vector>

#include <lumr/core/parallel/transport.hpp>

namespace lumr {

Post::Post(Communicator communicator, Counts sent, Counts received)
    : communicator_(std::move(communicator)), sent_(std::move(sent)), received_(std::move(received)) {
    for (const auto& [rank, count] : sent_) outbox_size_ += count;
    for (const auto& [rank, count] : received_) inbox_size_ += count;
}

Post::Counts Post::starts_of(Counts counts) {
    std::size_t next = 0;
    for (auto& [rank, count] : counts) next += std::exchange(count, next);
    return counts;
}

void Post::deliver(const Counts& leaving, std::span<double> from, const Counts& arriving, std::span<double> to) const {
    const auto cut_up = [&](const Counts& counts, std::span<double> box, std::span<double>& own) {
        std::vector<Transport::Message> messages;
        for (const auto& [rank, count] : counts) {
            if (rank == communicator_.rank()) {
                own = box.first(count);
            } else {
                messages.push_back({rank, box.first(count)});
            }
            box = box.subspan(count);
        }
        return messages;
    };
    std::span<double> own_from;
    std::span<double> own_to;
    const auto sends = cut_up(leaving, from, own_from);
    const auto receives = cut_up(arriving, to, own_to);
    communicator_.transport().exchange(sends, receives, [&] { std::ranges::copy(own_from, own_to.begin()); });
}

}  // namespace lumr
