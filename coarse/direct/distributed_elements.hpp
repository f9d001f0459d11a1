// A system of elements, factored by all ranks together.
#pragma once

#include <memory>

#include <lumr/coarse/direct/element_system.hpp>
#include <lumr/core/operator.hpp>

namespace lumr {

class DistributedElements final : public ElementSolver {
public:
    /// `matrices` are those of this rank's elements. Throws `ZeroPivotError`.
    DistributedElements(const ElementPattern& pattern, const std::vector<ElementMatrix>& matrices,
                        const Communicator& communicator);
    void solve(std::span<double> values) const override;

private:
    int size_;
    std::span<const int> unknowns_;  ///< Of this rank's elements.
    std::unique_ptr<Operator> factors_;
};

}  // namespace lumr
