#include <lumr/interface/conservative/edge_matrices.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <tuple>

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
    const auto& seat = batches.seat(ties[0]->block - complement.skeleton().first_block());
    const int matrix = batches.groups()[seat.group].matrix;
    const PanelLayout layout = complement.blocks().layout(matrix);
    const double* entries = complement.blocks().complements(matrix) + seat.lane;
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

}  // namespace

EdgeMatrices::EdgeMatrices(const SchurComplement& complement) : complement_(complement) {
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
                received_starts_[ties[0]] = plan.size();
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
    received_.resize(plan.size());
    plan.apply(outbox, received_);
}

EdgeMatrices::Kind EdgeMatrices::kind_of(int edge) const {
    const BlockBatches& batches = complement_.blocks().batches();
    const Ties ties = complement_.skeleton().ties_of_entity(edge);
    const int size = complement_.skeleton().entities()[edge].count;
    const Kind unshared{size, -1, -1, -1, -1};
    if (ties.size() > 2) return unshared;
    Kind kind = unshared;
    for (std::size_t t = 0; t < ties.size(); ++t) {
        if (received_starts_.contains(ties[t])) return unshared;
        const int matrix =
            batches.groups()[batches.seat(ties[t]->block - complement_.skeleton().first_block()).group].matrix;
        if (!batches.matrices()[matrix].shared) return unshared;
        kind[1 + 2 * t] = matrix;
        kind[2 + 2 * t] = ties[t]->slot;
    }
    return kind;
}

void EdgeMatrices::assemble(int edge, double* matrix, double* work) const {
    const int size = complement_.skeleton().entities()[edge].count;
    std::fill_n(matrix, size * size, 0.0);
    for_each_block(complement_.skeleton().ties_of_entity(edge), [&](Ties ties) {
        const auto remote = received_starts_.find(ties[0]);
        if (remote == received_starts_.end()) block_part(complement_, ties, size, work);
        kernels().axpy(1, remote == received_starts_.end() ? work : &received_[remote->second], matrix, size * size);
    });
}

}  // namespace lumr
