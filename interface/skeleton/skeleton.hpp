// The unknowns on the rims of the blocks, and how each block's slots are tied to them.
#pragma once

#include <span>
#include <vector>

#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/interface/exchange_plan.hpp>
#include <lumr/interface/skeleton/skeleton_graph.hpp>
#include <lumr/interface/skeleton/ties.hpp>
#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// Every rank knows all blocks, entities and ties, but holds values only for the entities that its blocks own.
class Skeleton {
public:
    Skeleton(const Model& model, std::vector<Block> blocks);

    [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }
    /// This rank's blocks are those from `first_block()` on.
    [[nodiscard]] int first_block() const { return first_block_; }
    [[nodiscard]] std::span<const Block> own_blocks() const {
        return std::span(blocks_).subspan(first_block_, own_count_);
    }

    [[nodiscard]] const SkeletonGraph& graph() const { return graph_; }
    [[nodiscard]] const std::vector<Entity>& entities() const { return graph_.entities(); }
    [[nodiscard]] std::span<const Tie> ties_of_block(int block) const { return ties_[block]; }
    /// In the order of their blocks.
    [[nodiscard]] std::span<const Tie* const> ties_of_entity(int entity) const {
        return part(entity_ties_, entity_tie_starts_, entity);
    }
    /// An entity belongs to the first block that is tied to it.
    [[nodiscard]] std::span<const int> owned_by(int block) const { return part(owned_, owned_starts_, block); }
    [[nodiscard]] Address address(SkeletonPoint point) const {
        return {addresses_[point.entity].rank, addresses_[point.entity].index + point.index};
    }
    [[nodiscard]] bool has_hanging_points() const { return has_hanging_points_; }

    /// Its segments are what each of this rank's blocks owns.
    [[nodiscard]] const VectorSpace& space() const { return space_; }
    /// From the skeleton to this rank's slots, by the trial weights.
    void spread(std::span<const double> values, std::span<double> slots) const { spread_.apply(values, slots); }
    /// From the slots to the skeleton, by the test weights.
    void collect(std::span<const double> slots, std::span<double> values) const { collect_.apply(slots, values); }
    void clear_fixed(std::span<double> values) const;

private:
    template <class T>
    static std::span<const T> part(const std::vector<T>& all, const std::vector<std::size_t>& starts, int index) {
        return std::span(all).subspan(starts[index], starts[index + 1] - starts[index]);
    }
    void number_entities(const Communicator& communicator);
    void plan_spreading();
    void plan_collecting();

    std::vector<Block> blocks_;
    int first_block_ = 0;
    int own_count_ = 0;
    SkeletonGraph graph_;
    std::vector<std::vector<Tie>> ties_;
    std::vector<const Tie*> entity_ties_;
    std::vector<std::size_t> entity_tie_starts_;
    std::vector<int> owned_;
    std::vector<std::size_t> owned_starts_{0};
    std::vector<Address> addresses_;
    std::vector<std::int64_t> slot_starts_;  ///< Of each block, among its rank's slots.
    std::vector<int> fixed_here_;
    bool has_hanging_points_ = false;
    VectorSpace space_;
    ExchangePlan spread_;
    ExchangePlan collect_;
};

}  // namespace lumr
