#include <lumr/interface/skeleton/skeleton.hpp>

#include <algorithm>
#include <numeric>

#include <lumr/core/parallel/parallel.hpp>

namespace lumr {

Skeleton::Skeleton(const Model& model, std::vector<Block> blocks)
    : blocks_(std::move(blocks)), graph_(model, blocks_), ties_(blocks_.size()) {
    const auto first_of_rank = [&](int rank) {
        return static_cast<int>(std::ranges::lower_bound(blocks_, rank, {}, &Block::rank) - blocks_.begin());
    };
    first_block_ = first_of_rank(model.communicator.rank());
    own_count_ = first_of_rank(model.communicator.rank() + 1) - first_block_;
    parallel_for(
        blocks_.size(), [&](std::size_t b) { ties_[b] = ties_of(graph_, blocks_[b], static_cast<int>(b)); }, 64);
    number_entities(model.communicator);
    parallel_for(
        2, [&](std::size_t task) { task == 0 ? plan_spreading() : plan_collecting(); }, own_count_ < 256 ? 2 : 1);
    spread_.commit(model.communicator);
    collect_.commit(model.communicator);
}

void Skeleton::number_entities(const Communicator& communicator) {
    addresses_.resize(entities().size());
    entity_tie_starts_.assign(entities().size() + 2, 0);
    std::vector<std::size_t> segments;
    Address next;
    std::int64_t next_slot = 0;
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
        if (blocks_[b].rank != next.rank) {
            next = {blocks_[b].rank, 0};
            next_slot = 0;
        }
        slot_starts_.push_back(std::exchange(next_slot, next_slot + slot_count(blocks_[b].cells)));
        const bool here = next.rank == communicator.rank();
        const std::int64_t start = next.index;
        for (const Tie& tie : ties_[b]) {
            const int entity = tie.point.entity;
            has_hanging_points_ = has_hanging_points_ || tie.hangs();
            if (entity_tie_starts_[entity + 2]++ > 0) continue;
            owned_.push_back(entity);
            addresses_[entity] = next;
            next.index += entities()[entity].count;
            if (here && entities()[entity].fixed) fixed_here_.push_back(entity);
        }
        owned_starts_.push_back(owned_.size());
        if (here) segments.push_back(next.index - start);
    }
    space_ = VectorSpace(communicator, segments);

    // A counting sort. The counts stand two entries up, so that filling turns them into the starts.
    std::partial_sum(entity_tie_starts_.begin(), entity_tie_starts_.end(), entity_tie_starts_.begin());
    entity_ties_.resize(entity_tie_starts_.back());
    for (const auto& ties : ties_) {
        for (const Tie& tie : ties) entity_ties_[entity_tie_starts_[tie.point.entity + 1]++] = &tie;
    }
}

void Skeleton::plan_spreading() {
    spread_.reserve(usual_ties * own_blocks().size(), usual_ties * own_blocks().size());
    for (int b = first_block_; b < first_block_ + own_count_; ++b) {
        int slot = -1;
        for (const Tie& tie : ties_[b]) {
            if (std::exchange(slot, tie.slot) != tie.slot) spread_.add_run(tie.length);
            spread_.add_term(address(tie.point), tie.trial);
        }
    }
}

void Skeleton::plan_collecting() {
    collect_.reserve(4 * own_blocks().size(), usual_ties * own_blocks().size());
    for (std::size_t o = owned_starts_[first_block_]; o < owned_starts_[first_block_ + own_count_]; ++o) {
        const auto ties = ties_of_entity(owned_[o]);
        const int count = entities()[owned_[o]].count;
        const bool whole = std::ranges::all_of(ties, [&](const Tie* tie) { return tie->length == count; });
        for (int index = 0; index < count; index += whole ? count : 1) {
            collect_.add_run(whole ? count : 1);
            for (const Tie* tie : ties) {
                const int along = index - tie->point.index;
                if (along < 0 || along >= tie->length) continue;
                collect_.add_term({blocks_[tie->block].rank, slot_starts_[tie->block] + tie->slot + along}, tie->test);
            }
        }
    }
}

void Skeleton::clear_fixed(std::span<double> values) const {
    for (const int entity : fixed_here_) std::fill_n(&values[addresses_[entity].index], entities()[entity].count, 0.0);
}

}  // namespace lumr
