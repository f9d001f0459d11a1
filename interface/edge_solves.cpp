#include <lumr/interface/edge_solves.hpp>

#include <algorithm>
#include <map>

#include <lumr/core/parallel.hpp>

namespace lumr {
namespace {

using Ties = std::span<const Tie* const>;

/// Calls `visit(ties)` with each block's ties to an entity.
template <class Visit>
void for_each_block(Ties ties, const Visit& visit) {
    while (!ties.empty()) {
        const auto end = std::ranges::find_if(ties, [&](const Tie* tie) { return tie->block != ties[0]->block; });
        visit(Ties(ties.begin(), end));
        ties = Ties(end, ties.end());
    }
}

/// Writes one of this rank's blocks' part of an edge's matrix, column by column.
void block_part(const SchurComplement& complement, Ties ties, int size, double* part) {
    const BlockBatches& batches = complement.blocks().batches();
    const auto& place = batches.place(ties[0]->block - complement.skeleton().first_block());
    const int matrix = batches.groups()[place.group].matrix;
    const PanelLayout layout = complement.blocks().layout(matrix);
    const double* entries = complement.blocks().complements(matrix) + place.lane;
    if (ties.size() == 1 && ties[0]->length == size && ties[0]->trial == 1) {
        // The common case, a square on the diagonal, goes by a table.
        thread_local std::map<std::tuple<int, bool, int, int>, std::vector<int>> tables;
        auto& table = tables[{layout.size, layout.symmetric, ties[0]->slot, size}];
        for (int e = static_cast<int>(table.size()); e < size * size; ++e) {
            table.push_back(layout.at(ties[0]->slot + e % size, ties[0]->slot + e / size) * lanes);
        }
        for (int e = 0; e < size * size; ++e) part[e] = entries[table[e]];
        return;
    }
    std::fill_n(part, size * size, 0.0);
    for (const Tie* row : ties) {
        for (const Tie* column : ties) {
            part[column->point.index * size + row->point.index] +=
                row->test * entries[layout.at(row->slot, column->slot) * lanes] * column->trial;
        }
    }
}

/// The parts of this rank's edges that other ranks' blocks hold.
class RemoteParts {
public:
    explicit RemoteParts(const SchurComplement& complement) {
        const Skeleton& skeleton = complement.skeleton();
        const Communicator& communicator = skeleton.space().communicator();
        if (communicator.size() == 1) return;
        std::vector<std::int64_t> sent(communicator.size());
        std::vector<double> outbox;
        ExchangePlan plan;
        for (int e = 0; e < std::ssize(skeleton.entities()); ++e) {
            const Entity& edge = skeleton.entities()[e];
            if (!edge.is_edge() || edge.fixed) continue;
            const int owner = skeleton.address({e}).rank;
            for_each_block(skeleton.ties_of_entity(e), [&](Ties ties) {
                const int holder = skeleton.blocks()[ties[0]->block].rank;
                if (holder == owner) return;
                const int size = edge.count * edge.count;
                if (owner == communicator.rank()) {
                    starts_[ties[0]] = plan.size();
                    plan.add_run(size);
                    plan.add_term({holder, sent[holder]});
                } else if (holder == communicator.rank()) {
                    outbox.resize(outbox.size() + size);
                    block_part(complement, ties, edge.count, &outbox[sent[holder]]);
                }
                sent[holder] += size;
            });
        }
        plan.commit(communicator);
        values_.resize(plan.size());
        plan.apply(outbox, values_);
    }

    /// Null for a block of this rank.
    [[nodiscard]] const double* find(Ties ties) const {
        const auto found = starts_.find(ties[0]);
        return found == starts_.end() ? nullptr : &values_[found->second];
    }

private:
    std::map<const Tie*, std::size_t> starts_;
    std::vector<double> values_;
};

/// Edges with equal kinds have equal matrices, unless the kind is just their size.
using Kind = std::array<int, 5>;

Kind kind_of(const SchurComplement& complement, const RemoteParts& remote, int edge) {
    const BlockBatches& batches = complement.blocks().batches();
    const Ties ties = complement.skeleton().ties_of_entity(edge);
    const int size = complement.skeleton().entities()[edge].count;
    const Kind unshared{size, -1, -1, -1, -1};
    if (ties.size() > 2) return unshared;
    Kind kind = unshared;
    for (std::size_t t = 0; t < ties.size(); ++t) {
        if (remote.find(ties.subspan(t)) != nullptr) return unshared;
        const int matrix =
            batches.groups()[batches.place(ties[t]->block - complement.skeleton().first_block()).group].matrix;
        if (!batches.matrices()[matrix].shared) return unshared;
        kind[1 + 2 * t] = matrix;
        kind[2 + 2 * t] = ties[t]->slot;
    }
    return kind;
}

}  // namespace

EdgeSolves::EdgeSolves(const SchurComplement& complement) : skeleton_(complement.skeleton()) {
    const RemoteParts remote(complement);
    std::vector<int> edges;
    for (int b = 0; b < std::ssize(skeleton_.own_blocks()); ++b) {
        for (const int e : skeleton_.owned_by(skeleton_.first_block() + b)) {
            if (skeleton_.entities()[e].is_edge() && !skeleton_.entities()[e].fixed) edges.push_back(e);
        }
    }
    std::map<Kind, std::size_t> starts;
    std::vector<std::size_t> to_invert;
    std::size_t stored = 0;
    for (const Batch& batch : batches_of(edges, [&](int e) { return kind_of(complement, remote, e); })) {
        const Kind kind = kind_of(complement, remote, batch.members[0]);
        if (kind[1] < 0 || !starts.contains(kind)) {
            starts[kind] = std::exchange(stored, stored + static_cast<std::size_t>(kind[0]) * kind[0] * lanes);
            to_invert.push_back(groups_.size());
        }
        groups_.push_back({batch, kind[0], starts[kind]});
    }

    inverses_ = Array(stored);
    parallel_for(
        to_invert.size(),
        [&](std::size_t task) {
            const Group& group = groups_[to_invert[task]];
            const int entries = group.size * group.size;
            thread_local Array scratch;
            double* part = room_in(scratch, static_cast<std::size_t>(entries) * (lanes + 1));
            std::array<const double*, lanes> matrices{};
            for (int lane = 0; lane < lanes; ++lane) {
                double* matrix = part + (lane + 1) * entries;
                matrices[lane] = matrix;
                std::fill_n(matrix, entries, 0.0);
                for_each_block(skeleton_.ties_of_entity(group.members[lane]), [&](Ties ties) {
                    const double* received = remote.find(ties);
                    if (received == nullptr) block_part(complement, ties, group.size, part);
                    kernels().axpy(1, received != nullptr ? received : part, matrix, entries);
                });
            }
            kernels().interleave(matrices.data(), entries, &inverses_[group.inverse_start]);
            kernels().invert(&inverses_[group.inverse_start], group.size);
        },
        4);
}

void EdgeSolves::apply(std::span<const double> in, std::span<double> out) const {
    fill(out, 0.0);
    parallel_for(
        groups_.size(),
        [&](std::size_t g) {
            const Group& group = groups_[g];
            thread_local Array scratch;
            double* loads = room_in(scratch, 2 * static_cast<std::size_t>(group.size) * lanes);
            double* solutions = loads + group.size * lanes;
            kernels().interleave(group.addresses([&](int e) { return &in[skeleton_.address({e}).index]; }).data(),
                                 group.size, loads);
            kernels().multiply(&inverses_[group.inverse_start], group.size, loads, solutions);
            kernels().deinterleave(solutions, group.size,
                                   group.addresses([&](int e) { return &out[skeleton_.address({e}).index]; }).data());
        },
        16);
}

}  // namespace lumr
