// How the points on the rims of the leaves take their values from the unknowns, and return their balances to them.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <lumr/core/parallel/post.hpp>
#include <lumr/tiles/boxes/box_tree.hpp>
#include <lumr/tiles/boxes/layout.hpp>

namespace lumr::multilevel {

/// A point is an unknown in one leaf. In the others that have it, and where it hangs, it is *tied*. Each tie has an
/// entry in the *mail*. A rank knows the ties from and to its own leaves only. Every rank makes the calls that post.
class BoxTies {
public:
    struct Tie {
        int position;  ///< In its box.
        int in_mail;
        double trial;  ///< The point takes this much of its owner's value,
        double test;   ///< and gives it this much of its balance.

        [[nodiscard]] bool hangs() const { return trial != 1; }
    };
    using Mail = std::vector<double>;

    BoxTies(const BoxTree& tree, const Layout& leaves, const Communicator& communicator);

    /// In the order of their positions.
    [[nodiscard]] std::span<const Tie> of_box(std::size_t b) const { return ties_[b]; }
    /// Those from one position up to another.
    [[nodiscard]] std::span<const Tie> between(std::size_t b, std::ptrdiff_t first, std::ptrdiff_t end) const {
        return {std::ranges::lower_bound(ties_[b], first, {}, &Tie::position),
                std::ranges::lower_bound(ties_[b], end, {}, &Tie::position)};
    }
    [[nodiscard]] std::int64_t tied_points() const { return tied_points_; }
    /// The unknowns that lie where another does, because two tiles touch there and are not joined.
    [[nodiscard]] std::span<const std::size_t> lone_contacts() const { return lone_contacts_; }
    /// The positions that `to_owners` visits.
    [[nodiscard]] std::span<const std::size_t> owners() const { return owners_; }
    [[nodiscard]] Mail empty_mail() const { return Mail(post_.outbox_size()); }

    /// Posts the owners' entries of `array` to the ties.
    template <class T>
    [[nodiscard]] Mail from_owners(const T* array) const {
        return from_owners_by([&](std::size_t position) { return static_cast<double>(array[position]); });
    }
    template <class ValueAt>
    [[nodiscard]] Mail from_owners_by(const ValueAt& value_at) const {
        Mail owned(owners_.size());
        for (std::size_t k = 0; k < owned.size(); ++k) owned[k] = value_at(owners_[k]);
        Mail mail = empty_mail();
        post_.reply(owned, mail);
        return mail;
    }

    /// Gives some tied points of a box their values, in an array that starts at its position `first`.
    template <class T>
    static void fill_in(std::span<const Tie> ties, const Mail& mail, T* values, std::ptrdiff_t first = 0) {
        for (const Tie& tie : ties) values[tie.position - first] = 0;
        for (const Tie& tie : ties) values[tie.position - first] += static_cast<T>(tie.trial * mail[tie.in_mail]);
    }
    /// Moves their balances into the mail, and leaves zeros.
    static void take_out(std::span<const Tie> ties, Mail& mail, double* balances, std::ptrdiff_t first = 0);

    /// Posts the mail to the owners: calls `take(position in an array, value)`, in an order that no rank changes.
    template <class Take>
    void to_owners(Mail& mail, const Take& take) const {
        Mail owned(owners_.size());
        post_.send(mail, owned);
        for (std::size_t k = 0; k < owned.size(); ++k) take(owners_[k], owned[k]);
    }

private:
    std::vector<std::vector<Tie>> ties_;
    std::vector<std::size_t> owners_;  ///< Of the ties to this rank's unknowns.
    std::vector<std::size_t> lone_contacts_;
    std::int64_t tied_points_ = 0;
    Post post_;
};

}  // namespace lumr::multilevel
