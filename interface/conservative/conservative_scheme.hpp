// The discretisation for users' problems: finite volumes around the grid points.
#pragma once

#include <lumr/interface/discretisation.hpp>
#include <lumr/interface/skeleton/skeleton.hpp>
#include <lumr/tiles/conservative/block_batches.hpp>

namespace lumr {

/// Each point balances the fluxes of its share of the cells around it, so what leaves one block enters the next, across
/// changes of level too. A vector holds the blocks' grids and then the skeleton. Fixed values are moved to the
/// right-hand side, and their entries stay zero.
class ConservativeScheme final : public Discretisation {
public:
    explicit ConservativeScheme(const Model& model);

    void apply(std::span<const double> in, std::span<double> out) const override;
    [[nodiscard]] const VectorSpace& space() const override { return space_; }
    [[nodiscard]] std::vector<Index> own_tiles() const override {
        return places_of(partition_.tiles_of(space().communicator().rank()));
    }
    [[nodiscard]] double imbalance() const override { return partition_.imbalance(); }
    [[nodiscard]] std::int64_t unknowns() const override;
    [[nodiscard]] std::span<const double> load() const override { return load_; }
    [[nodiscard]] const RowScales& row_scales() const override { return scales_; }
    void reload() override { assemble(true); }
    [[nodiscard]] double assembly_seconds() const override { return assembly_seconds_; }
    [[nodiscard]] Array diagonal() const override;
    /// With the fixed values in their places, so that the flux through a strong link to one is not lost to rounding.
    [[nodiscard]] Array residual(std::span<const double> x) const override;
    /// Batch by batch, without storing the residual.
    [[nodiscard]] double residual_norm(std::span<const double> x) const override;
    [[nodiscard]] AssembledSystem assembled() const override;
    [[nodiscard]] GridFunction grid_function(std::span<const double> x) const override;
    [[nodiscard]] std::vector<Side> interpolated_sides() const override { return {all_sides.begin(), all_sides.end()}; }
    [[nodiscard]] Flows flows(const Iterate& iterate, const GridFunction& u) const override;

    /// Counts the changes of the load.
    [[nodiscard]] int load_version() const { return load_version_; }
    [[nodiscard]] const Skeleton& skeleton() const { return skeleton_; }
    [[nodiscard]] const BlockBatches& batches() const { return batches_; }
    /// Whether the matrix is symmetric and positive definite, or at least semi-definite.
    [[nodiscard]] bool is_positive() const {
        return batches_.symmetric() && !skeleton_.has_hanging_points() && scales_.definite;
    }

    template <class T>
    [[nodiscard]] std::span<T> on_skeleton(std::span<T> vector) const {
        return vector.subspan(batches_.grid_size());
    }

private:
    /// What one group's inner points are given.
    struct GroupData {
        std::vector<double> held_values;
        Array load;  ///< Before the fixed values are moved over; empty if the group touches none.
    };

    void assemble(bool loads_only);
    [[nodiscard]] bool touches_fixed(std::size_t g) const;
    void clear_held(std::size_t g, double* grid) const;
    /// Puts the rims' values, fixed ones included, into the slots.
    void spread_with_fixed(std::span<const double> x) const;
    /// A u on group `g`, where u is the slots, `grid` (null for zeros) and the held values. The rims' go to the slots.
    void multiply_with_fixed(std::size_t g, const double* grid, double* product) const;
    /// f - A u in the same way, and zero at the held points.
    void residual_in(std::size_t g, const double* grid, double* residual) const;
    /// f - A u on the skeleton, once the slots hold A u; zero at the fixed points.
    void collect_residual(std::span<double> residual) const;

    const Model& model_;
    int block_cells_;
    Partition partition_;
    Skeleton skeleton_;
    BlockBatches batches_;
    VectorSpace space_;
    RowScales scales_;
    Array load_;
    Array fixed_values_;   ///< On the skeleton; 0 at the free points.
    Array skeleton_load_;  ///< Before the fixed values are moved over.
    std::vector<GroupData> given_;
    int load_version_ = 0;
    double assembly_seconds_ = 0;
    mutable Array slots_;
};

}  // namespace lumr
