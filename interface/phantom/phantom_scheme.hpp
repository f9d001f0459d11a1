// The discretisation of Gropp and Keyes: half-open tiles, joined by phantom points.
#pragma once

#include <vector>

#include <lumr/interface/discretisation.hpp>
#include <lumr/interface/phantom/phantom_layout.hpp>
#include <lumr/tiles/phantom/tile.hpp>

namespace lumr {

/// Every grid point is an unknown, those on the boundary too. Fluxes do not balance across a change of level.
class PhantomScheme final : public Discretisation {
public:
    explicit PhantomScheme(const Model& model);

    void apply(std::span<const double> in, std::span<double> out) const override;
    [[nodiscard]] const VectorSpace& space() const override { return space_; }
    [[nodiscard]] std::vector<Index> own_tiles() const override {
        return places_of(partition_.tiles_of(space().communicator().rank()));
    }
    [[nodiscard]] double imbalance() const override { return partition_.imbalance(); }
    [[nodiscard]] std::int64_t unknowns() const override { return layout_.unknowns(); }
    [[nodiscard]] std::span<const double> load() const override { return load_; }
    [[nodiscard]] const RowScales& row_scales() const override { return scales_; }
    void reload() override;
    [[nodiscard]] double assembly_seconds() const override { return assembly_seconds_; }
    [[nodiscard]] Array diagonal() const override;
    /// With normal derivatives of first order.
    [[nodiscard]] AssembledSystem assembled() const override;
    [[nodiscard]] GridFunction grid_function(std::span<const double> x) const override;
    [[nodiscard]] std::vector<Side> interpolated_sides() const override { return {Side::right, Side::top}; }
    [[nodiscard]] Flows flows(const Iterate& iterate, const GridFunction& u) const override;

    [[nodiscard]] const Model& model() const { return model_; }
    [[nodiscard]] const Differences& differences() const { return differences_; }
    [[nodiscard]] const PhantomLayout& layout() const { return layout_; }
    /// This rank's tiles. Tile t is segment t of the space.
    [[nodiscard]] const std::vector<Tile>& tiles() const { return tiles_; }

    /// Tile t's part of a vector.
    template <class T>
    [[nodiscard]] std::span<T> part(std::span<T> vector, std::size_t t) const {
        return vector.subspan(space_.start(t), tiles_[t].size());
    }
    /// Fills each tile's buffer from `x` and calls `work(t)`, on threads. Tiles that need no message go first, while
    /// the messages travel.
    void with_buffers(std::span<const double> x, const std::function<void(std::size_t)>& work) const;

private:
    const Model& model_;
    Partition partition_;
    PhantomLayout layout_;
    Differences differences_;
    std::vector<Tile> tiles_;
    VectorSpace space_;
    RowScales scales_;
    Array load_;
    double assembly_seconds_ = 0;
    ExchangePlan phantom_plan_;
    std::vector<std::size_t> phantom_starts_{0};
    mutable Array phantom_values_;
};

}  // namespace lumr
