// The system that is left on the skeleton when the insides of the blocks are eliminated.
#pragma once

#include <lumr/interface/conservative/conservative_scheme.hpp>
#include <lumr/tiles/conservative/condensed_blocks.hpp>

namespace lumr {

/// The sum of the blocks' own Schur complements, never assembled. Its residual is that of the whole system.
class SchurComplement final : public Operator {
public:
    explicit SchurComplement(const ConservativeScheme& scheme)
        : scheme_(scheme),
          slots_(scheme.batches().slot_size()),
          blocks_(scheme.batches(), scheme.load(), slots_),
          first_load_(collect_load(scheme.load())),
          first_version_(scheme.load_version()) {}

    [[nodiscard]] const Skeleton& skeleton() const { return scheme_.skeleton(); }
    [[nodiscard]] const CondensedBlocks& blocks() const { return blocks_; }
    [[nodiscard]] bool is_positive() const { return scheme_.is_positive(); }

    void apply(std::span<const double> in, std::span<double> out) const override {
        skeleton().spread(in, slots_);
        blocks_.multiply(slots_);
        skeleton().collect(slots_, out);
        skeleton().clear_fixed(out);
    }

    /// The skeleton's right-hand side, from the whole system's.
    [[nodiscard]] Array condense(std::span<const double> load) const {
        // The scheme's own load was condensed with the operator, at little cost.
        if (load.data() == scheme_.load().data() && scheme_.load_version() == first_version_) return first_load_;
        blocks_.condense(load, slots_);
        return collect_load(load);
    }

    /// Completes `x`, whose part on the skeleton is known.
    void recover(std::span<const double> load, std::span<double> x) const {
        skeleton().spread(scheme_.on_skeleton(x), slots_);
        blocks_.recover(load, slots_, x);
    }

private:
    [[nodiscard]] Array collect_load(std::span<const double> load) const {
        Array condensed(skeleton().space().size());
        skeleton().collect(slots_, condensed);
        update(condensed, 1, 1, scheme_.on_skeleton(load));
        skeleton().clear_fixed(condensed);
        return condensed;
    }

    const ConservativeScheme& scheme_;
    mutable Array slots_;
    CondensedBlocks blocks_;
    Array first_load_;
    int first_version_;
};

}  // namespace lumr
