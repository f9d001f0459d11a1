// The functions that span the skeleton's coarse space.
#pragma once

#include <vector>

#include <lumr/coarse/direct/element_system.hpp>
#include <lumr/interface/skeleton/skeleton.hpp>
#include <lumr/tiles/conservative/block_batches.hpp>

namespace lumr {

/// A vertex has a hat function, which falls to zero along each of its edges as the tangential operator says: in
/// proportion to the resistance passed, so that it stays level across a good conductor. An edge adds `modes`
/// polynomials that vanish at its ends. With as many modes as points, the basis spans the whole skeleton.
///
/// Each block is an element, which has the functions that do not vanish on its rim.
class CoarseBasis {
public:
    CoarseBasis(const Skeleton& skeleton, const BlockBatches& batches, int modes);

    [[nodiscard]] const ElementPattern& pattern() const { return pattern_; }
    /// Whether the basis spans the whole skeleton.
    [[nodiscard]] bool is_complete() const { return complete_; }
    /// The entries of this rank's elements, as `ElementSolver::solve` takes them.
    [[nodiscard]] std::size_t element_entries() const;

    /// Adds the functions' values on a block's rim, by the trial or the test weights, to `values`, where function f
    /// at slot s is entry `(f * slots + s) * lanes`. Marks the panels that this fills, as in `Basis`.
    void evaluate(int own_block, double Tie::*weight, int slots, double* values, char* occupied) const;
    /// Whether the functions have the same values on the rims of two of this rank's blocks.
    [[nodiscard]] bool is_alike_on(int first, int second) const;
    /// Z^T x, as shares of the elements.
    void restrict(std::span<const double> x, std::span<double> elements) const;
    /// x += Z y
    void add_prolonged(std::span<const double> elements, std::span<double> x) const;

private:
    /// Where a tie's entity has its functions in the block's element.
    struct Columns {
        int own = 0;
        std::array<int, 2> ends{};
        std::size_t rise = 0;  ///< Where in `rises_` the tie's points are.
        bool owner = false;    ///< The first tie of all to its entity.
    };

    [[nodiscard]] int functions_of(const Entity& entity) const {
        return entity.is_edge() ? std::min(modes_, entity.count) : 1;
    }
    void find_pattern();
    /// This rank's edges come first, as in the skeleton's vectors, and then copies of those that it is only tied to.
    /// Returns the plan that makes those copies.
    [[nodiscard]] ExchangePlan lay_out_rises();
    void find_rises(const BlockBatches& batches);
    /// Calls `visit(entity, columns, index in the skeleton)` for each entity that a block of this rank owns.
    template <class Visit>
    void for_each_owned(int own_block, const Visit& visit) const;
    [[nodiscard]] std::size_t element_start(int own_block) const;

    const Skeleton& skeleton_;
    int modes_;
    bool complete_ = true;
    ElementPattern pattern_;
    std::vector<Columns> columns_;                  ///< For each tie of this rank's blocks,
    std::vector<std::size_t> first_tie_{0};         ///< which start here.
    Array rises_;                                   ///< The hat of an edge's second end, at each tie's points.
    std::vector<std::vector<double>> polynomials_;  ///< For each number of points, mode after mode.
};

}  // namespace lumr
