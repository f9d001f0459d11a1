// The conservative scheme on boxes, for the methods that scale.
#pragma once

#include <vector>

#include <lumr/interface/boxes/box_assembly.hpp>
#include <lumr/interface/boxes/box_states.hpp>
#include <lumr/interface/discretisation.hpp>

namespace lumr::multilevel {

/// The same equations as `ConservativeScheme`, stored so that a rank knows its own share only. Fixed values are moved
/// to the right-hand side, and their entries stay zero.
class BoxScheme final : public Discretisation {
public:
    explicit BoxScheme(const Model& model);

    [[nodiscard]] const BoxMatrix& matrix() const { return matrix_; }
    /// Whether the matrix is symmetric and positive definite.
    [[nodiscard]] bool is_positive() const { return matrix_.is_symmetric() && scales_.definite; }

    void apply(std::span<const double> in, std::span<double> out) const override { matrix_.apply(in, out); }
    [[nodiscard]] const VectorSpace& space() const override { return matrix_.space(); }
    [[nodiscard]] std::span<const double> load() const override { return load_; }
    /// With the fixed values in, so that the flux through a strong link to one is not lost to rounding.
    [[nodiscard]] Array residual(std::span<const double> x) const override;

    [[nodiscard]] std::vector<Index> own_tiles() const override;
    [[nodiscard]] double imbalance() const override { return matrix_.tree().imbalance(); }
    [[nodiscard]] std::int64_t unknowns() const override { return unknowns_; }
    [[nodiscard]] const RowScales& row_scales() const override { return scales_; }
    [[nodiscard]] Array diagonal() const override;
    void reload() override { assemble(nullptr); }
    [[nodiscard]] double assembly_seconds() const override { return assembly_seconds_; }
    [[nodiscard]] GridFunction grid_function(std::span<const double> x) const override;
    [[nodiscard]] std::vector<Side> interpolated_sides() const override;
    [[nodiscard]] Flows flows(const Iterate& iterate, const GridFunction& u) const override;
    [[nodiscard]] AssembledSystem assembled() const override;
    [[nodiscard]] States* states() override { return states_ ? &*states_ : nullptr; }
    /// Where these entries of a vector lie. They are in order.
    [[nodiscard]] std::vector<Position> points_at(const std::vector<std::size_t>& positions) const;

private:
    struct Entry {
        std::size_t position;
        double value;
    };

    /// Makes the load, and the stencils unless they are null.
    void assemble(Stencils<double>* stencils);
    void move_fixed_values_over();

    const Model& model_;
    BoxMatrix matrix_;
    std::int64_t unknowns_ = 0;
    RowScales scales_;
    SourceSums sources_;
    std::vector<FixedPoint> fixed_;
    BoxMatrix::Given given_;
    Array load_;
    std::vector<double> load_at_fixed_;
    std::vector<Entry> load_beside_fixed_;  ///< Before the fixed values were moved over, where that changed it.
    double assembly_seconds_ = 0;
    std::optional<BoxStates> states_;
};

}  // namespace lumr::multilevel
