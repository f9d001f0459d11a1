// The steady Euler equations on a mesh, R(U) = 0: at each point, what flows out of its control volume.
#pragma once

#include <span>
#include <vector>

#include <lumr/core/sparse_matrix.hpp>
#include <lumr/problems/euler/flow_conditions.hpp>
#include <lumr/problems/euler/median_dual.hpp>

namespace lumr::euler {

enum class Order { first, second };

/// A `state` holds the `components()` conserved quantities of every point, point after point.
///
/// Equations are formed for any list of `points`, in its order. Each point sums its own faces, so its equations are the
/// same to the last bit on any thread or rank. The price is that each flux is computed from both of its sides.
class FlowEquations {
public:
    /// With one of `kinds` for each marker. Throws `InputError` for a free stream that makes no sense.
    FlowEquations(const SimplexMesh& mesh, const FreeStream& stream, std::vector<BoundaryKind> kinds);

    [[nodiscard]] int dimension() const { return dimension_; }
    [[nodiscard]] int components() const { return momentum + dimension_; }
    [[nodiscard]] const MedianDual& dual() const { return dual_; }
    [[nodiscard]] const FreeStream& stream() const { return stream_; }
    [[nodiscard]] const std::vector<BoundaryKind>& kinds() const { return kinds_; }
    [[nodiscard]] BoundaryKind kind_of(const ControlVolume::Facet& facet) const { return kinds_[facet.marker]; }

    /// The free stream at every point.
    [[nodiscard]] std::vector<double> uniform_state() const;
    [[nodiscard]] std::vector<Gas> gas_of(std::span<const double> state) const;

    [[nodiscard]] std::vector<double> residual(std::span<const Gas> gas, std::span<const int> points,
                                               Order order = Order::second) const;

    /// These points' rows of V / dt + dR/dU, where R is of the first order and its derivative exact. Each point's time
    /// step dt is `cfl` times what an explicit scheme could take there; an infinite one leaves dR/dU.
    [[nodiscard]] SparseMatrix step_matrix(std::span<const Gas> gas, std::span<const int> points, double cfl) const;

private:
    template <class Real>
    [[nodiscard]] Conserved<Real> boundary_flux(const GasOf<Real>& gas, const ControlVolume::Facet& facet) const;

    int dimension_;
    MedianDual dual_;
    FreeStream stream_;
    std::vector<BoundaryKind> kinds_;
};

}  // namespace lumr::euler
