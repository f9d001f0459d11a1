// The discretisation for users' problems: finite volumes around the grid points.
#pragma once

#include <lumr/interface/discretisation.hpp>
#include <lumr/interface/skeleton.hpp>
#include <lumr/tiles/block_batches.hpp>

namespace lumr {

/// Each point balances the fluxes of its share of the cells around it, so what leaves one block enters the next, across
/// changes of level too. A vector holds the blocks' grids and then the skeleton. Fixed values are moved to the
/// right-hand side, and their entries stay zero.
class ConservativeScheme final : public Discretisation {
public:
    explicit ConservativeScheme(const Model& model);

    void apply(std::span<const double> in, std::span<double> out) const override;
    [[nodiscard]] const VectorSpace& space() const override { return space_; }
    [[nodiscard]] const Partition& partition() const override { return partition_; }
    [[nodiscard]] std::int64_t unknowns() const override;
    [[nodiscard]] const Array& load() const override { return load_; }
    void reload() override { assemble(true); }
    [[nodiscard]] double assembly_seconds() const override { return assembly_seconds_; }
    [[nodiscard]] Array diagonal() const override;
    /// Batch by batch, without storing the residual.
    [[nodiscard]] double residual_norm(std::span<const double> b, std::span<const double> x) const override;
    [[nodiscard]] AssembledSystem assembled() const override;
    [[nodiscard]] GridFunction grid_function(std::span<const double> x) const override;
    [[nodiscard]] std::vector<Side> interpolated_sides() const override { return {all_sides.begin(), all_sides.end()}; }
    [[nodiscard]] Flows flows(std::span<const double> x, const GridFunction& u) const override;

    /// Counts the changes of the load.
    [[nodiscard]] int load_version() const { return load_version_; }
    [[nodiscard]] const Skeleton& skeleton() const { return skeleton_; }
    [[nodiscard]] const BlockBatches& batches() const { return batches_; }
    /// Whether the matrix is symmetric and positive definite, or at least semi-definite.
    [[nodiscard]] bool is_positive() const {
        return batches_.symmetric() && !skeleton_.has_hanging_points() && definite_;
    }
    /// Whether neither c nor a transfer coefficient is negative on any rank.
    [[nodiscard]] bool is_definite() const { return definite_; }

    template <class T>
    [[nodiscard]] std::span<T> on_skeleton(std::span<T> vector) const {
        return vector.subspan(batches_.grid_size());
    }

private:
    void assemble(bool loads_only);
    /// Puts the rims' values, fixed ones included, into the slots.
    void spread_with_fixed(std::span<const double> x) const;
    [[nodiscard]] bool touches_fixed(const BlockBatches::Group& group) const;

    const Model& model_;
    int block_cells_;
    Partition partition_;
    Skeleton skeleton_;
    BlockBatches batches_;
    VectorSpace space_;
    bool definite_ = true;
    Array load_;
    Array fixed_values_;   ///< On the skeleton; 0 at the free points.
    Array skeleton_load_;  ///< Before the fixed values are moved over.
    int load_version_ = 0;
    double assembly_seconds_ = 0;
    mutable Array slots_;
};

}  // namespace lumr
