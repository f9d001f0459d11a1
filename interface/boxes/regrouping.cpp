#include <lumr/interface/boxes/regrouping.hpp>

#include <utility>

namespace lumr::multilevel {

Regrouping::Regrouping(const Cover& small, const Layout& small_layout, const Cover& large, const Layout& large_layout) {
    const BoxTree& tree = small.tree();
    const int here = small.communicator().rank();
    // Ranks never decrease along the tree, so the order of the nodes is that of the mail too.
    const auto next_in_mail = [](const Extent& extent, int rank, Post::Counts& counts, std::size_t& total) {
        counts[rank] += extent.point_count();
        return Stretch{std::exchange(total, total + extent.point_count()), extent.strides()};
    };

    Post::Counts sent;
    std::size_t sent_in_all = 0;
    for (const Box& part : small_layout.boxes) {
        int whole = part.node;
        while (!large.has(whole)) whole = tree[whole].parent;
        if (tree[whole].rank == here) continue;
        leaving_.push_back({part.extent,
                            {part.start, part.stride},
                            next_in_mail(part.extent, tree[whole].rank, sent, sent_in_all),
                            true});
    }

    Post::Counts received;
    std::size_t received_in_all = 0;
    for (const Box& whole : large_layout.boxes) {
        std::vector<Piece>& pieces = arriving_.emplace_back();
        const auto take = [&](int node) {
            if (!small.has(node)) return true;
            const Extent extent = small.extent_of(node);
            const Stretch to{whole.start + whole.position(extent.low), whole.stride};
            if (tree[node].rank == here) {
                const Box& part = small_layout.boxes[small_layout.find(node)];
                pieces.push_back({extent, {part.start, part.stride}, to, false});
            } else {
                pieces.push_back({extent, next_in_mail(extent, tree[node].rank, received, received_in_all), to, true});
            }
            return false;
        };
        tree.walk(take, whole.node);
    }
    post_ = Post(small.communicator(), std::move(sent), std::move(received));
    outbox_.resize(sent_in_all);
    inbox_.resize(received_in_all);
}

}  // namespace lumr::multilevel
