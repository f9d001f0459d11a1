// The direct solver of the coarse system.
#pragma once

#include <lumr/coarse/direct/front_tree.hpp>
#include <lumr/core/algebra/dense_front.hpp>
#include <lumr/core/support/array.hpp>

namespace lumr {

/// Each rank eliminates what lies within its own elements, and all of them repeat the rest.
class Multifrontal final : public ElementSolver {
public:
    /// `matrices` are those of this rank's elements. Throws `ZeroPivotError`.
    Multifrontal(const ElementPattern& pattern, const std::vector<ElementMatrix>& matrices, bool positive,
                 Communicator communicator);

    void solve(std::span<double> values) const override;

private:
    void allocate(bool positive);
    void factor(const std::vector<ElementMatrix>& matrices);
    /// Gives every rank the `count(node)` numbers at `data(node)` of each node that is handed up.
    template <class Count, class Data>
    void hand_up(const Count& count, const Data& data) const;
    [[nodiscard]] double* values_of(int node) const { return values_.data() + value_starts_[node]; }

    const ElementPattern& pattern_;
    Communicator communicator_;
    int first_element_;
    FrontTree tree_;
    std::vector<DenseFront> fronts_;
    Array factors_;

    std::vector<std::size_t> value_starts_;
    mutable Array values_;
};

}  // namespace lumr
