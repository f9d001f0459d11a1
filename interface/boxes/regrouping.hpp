// The way from boxes to the larger ones that they are joined into, on the same lattice, and back.
#pragma once

#include <vector>

#include <lumr/core/parallel/post.hpp>
#include <lumr/tiles/boxes/cover.hpp>
#include <lumr/tiles/boxes/stencils.hpp>

namespace lumr::multilevel {

/// Every rank calls each member. `parts` and `wholes` are arrays on the two layouts.
class Regrouping {
public:
    Regrouping(const Cover& small, const Layout& small_layout, const Cover& large, const Layout& large_layout);

    /// wholes += parts, in the order of the parts.
    template <class T>
    void add_up(const T* parts, T* wholes) const {
        for (const Piece& piece : leaving_) {
            along_rows(piece, [&](std::size_t in_part, std::size_t in_mail, int count) {
                for (int i = 0; i < count; ++i) outbox_[in_mail + i] = static_cast<double>(parts[in_part + i]);
            });
        }
        post_.send(outbox_, inbox_);
        for_each_arriving([&](const Piece& piece, std::size_t from, std::size_t to, int count) {
            if (piece.is_remote) {
                for (int i = 0; i < count; ++i) wholes[to + i] += from_message<T>(inbox_[from + i]);
            } else {
                for (int i = 0; i < count; ++i) wholes[to + i] += parts[from + i];
            }
        });
    }

    /// parts = wholes
    template <class T>
    void hand_down(const T* wholes, T* parts) const {
        for_each_arriving([&](const Piece& piece, std::size_t from, std::size_t to, int count) {
            if (piece.is_remote) {
                std::copy_n(wholes + to, count, &inbox_[from]);
            } else {
                std::copy_n(wholes + to, count, parts + from);
            }
        });
        post_.reply(inbox_, outbox_);
        for (const Piece& piece : leaving_) {
            along_rows(piece, [&](std::size_t in_part, std::size_t in_mail, int count) {
                for (int i = 0; i < count; ++i) parts[in_part + i] = from_message<T>(outbox_[in_mail + i]);
            });
        }
    }

private:
    /// Where the points of a piece are, in an array or in a message.
    struct Stretch {
        std::size_t start;
        Index stride;
    };
    /// One small box.
    struct Piece {
        Extent extent;
        Stretch from;
        Stretch to;
        bool is_remote;
    };

    /// Calls `work(from, to, count)` for each row.
    template <class Work>
    static void along_rows(const Piece& piece, const Work& work) {
        for_each_row(piece.extent, [&](const Index& row) {
            const auto in = [&](const Stretch& stretch) {
                return stretch.start + (row[1] - piece.extent.low[1]) * stretch.stride[1] +
                       (row[2] - piece.extent.low[2]) * stretch.stride[2];
            };
            work(in(piece.from), in(piece.to), static_cast<int>(piece.extent.points(0)));
        });
    }

    template <class Work>
    void for_each_arriving(const Work& work) const {
        parallel_for(arriving_.size(), [&](std::size_t b) {
            for (const Piece& piece : arriving_[b])
                along_rows(piece, [&](std::size_t from, std::size_t to, int count) { work(piece, from, to, count); });
        });
    }

    std::vector<Piece> leaving_;                ///< For other ranks.
    std::vector<std::vector<Piece>> arriving_;  ///< For each of this rank's large boxes.
    Post post_;
    mutable std::vector<double> outbox_;
    mutable std::vector<double> inbox_;
};

}  // namespace lumr::multilevel
