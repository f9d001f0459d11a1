// The states of a model with laws, on the leaves of a `BoxMatrix`.
#pragma once

#include <optional>
#include <vector>

#include <lumr/interface/boxes/box_assembly.hpp>
#include <lumr/interface/states.hpp>

namespace lumr::multilevel {

/// A state has its values at the tied and the fixed points too. Loads and masses stay with each box as its own parts,
/// so that a residual is one pass through memory.
class BoxStates final : public States {
public:
    /// It writes to the matrix and its scales, which must outlive it.
    BoxStates(const Model& model, BoxMatrix& matrix, RowScales& scales);

    [[nodiscard]] Array state_of(const Coefficient& function) const override;
    [[nodiscard]] GridFunction grid_function(std::span<const double> u) const override;
    void read_given_values() override;
    void impose(std::span<double> u) const override;
    void assemble(std::span<const double> u, const Stage& stage, Parts parts) override;
    [[nodiscard]] Imbalance imbalance(std::span<const double> u, const Stage& stage,
                                      std::span<double> residual) const override;
    [[nodiscard]] Flows flows(std::span<const double> u, const Stage& stage,
                              const GridFunction& on_grid) const override;
    [[nodiscard]] std::span<const double> masses() const override { return masses_; }
    [[nodiscard]] std::span<const double> contents() const override { return contents_; }
    [[nodiscard]] std::span<const double> ones() const override { return ones_; }
    [[nodiscard]] const Imbalance& response_to_ones() override;

private:
    /// What leaves one box through the boundary, apart from the fixed points: the sum of `transfer` * u, less `load`.
    struct Outlets {
        std::vector<std::pair<std::size_t, double>> transfers;  ///< With their positions.
        double load = 0;
    };
    /// Of one box.
    struct Sums {
        double stored = 0;
        double squares_before = 0;  ///< Of the right-hand side's part from the stage.
        double outflow = 0;
        features::Interval range = {features::infinity, -features::infinity};
    };

    void fill_ties(std::span<double> u) const;
    void add_laws(std::span<const double> u, const Stage& stage);
    void find_outlets(std::span<const double> u);
    void find_scales(const RowScales& of_linear_part);
    /// The box's own part of the residual. Without `load`, that of the homogeneous equations.
    Sums weigh_box(std::size_t b, const double* u, const Stage& stage, const double* load, double* residual) const;
    /// `surpluses` gets what the fixed points lack of their balances.
    Imbalance weigh(std::span<const double> u, const Stage& stage, bool has_data, std::span<double> residual,
                    std::vector<double>& surpluses) const;

    const Model& model_;
    BoxMatrix& matrix_;
    RowScales& scales_;
    std::vector<FixedPoint> fixed_;
    std::vector<std::size_t> fixed_positions_;
    std::vector<double> given_;
    Array ones_;

    Array load_;
    Array masses_;
    Array contents_;
    double inertia_ = 0;
    double load_norm_ = 0;  ///< With the given values moved over, but without the stage.
    SourceSums sources_;
    double net_sources_ = 0;
    std::vector<Outlets> outlets_;
    std::optional<Imbalance> response_;
};

}  // namespace lumr::multilevel
