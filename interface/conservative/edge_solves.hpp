// The local half of the skeleton's preconditioner.
#pragma once

#include <lumr/interface/conservative/schur_complement.hpp>

namespace lumr {

/// Solves exactly with each edge's own diagonal block of the Schur complement, in lock step. Vertices get zero: they
/// are all in the coarse space.
class EdgeSolves final : public Operator {
public:
    explicit EdgeSolves(const SchurComplement& complement);
    void apply(std::span<const double> in, std::span<double> out) const override;

private:
    struct Group : Batch {
        int size = 0;
        std::size_t inverse_start = 0;
    };

    const Skeleton& skeleton_;
    std::vector<Group> groups_;
    Array inverses_;
};

}  // namespace lumr
