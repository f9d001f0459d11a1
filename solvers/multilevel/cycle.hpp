// The V-cycle: the paper's three stages, applied recursively. The literature calls it black-box multigrid (Dendy,
// J. Comput. Phys. 48, 1982). A grid that is finer than some tiles covers the other tiles only, so that the work is in
// proportion to the unknowns however the map is refined.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include <lumr/coarse/multilevel/galerkin.hpp>
#include <lumr/coarse/multilevel/islands.hpp>
#include <lumr/coarse/multilevel/last_grid.hpp>
#include <lumr/interface/boxes/box_matrix.hpp>

namespace lumr::multilevel {

struct CycleOptions {
    std::array<double, max_axes> stretch{1, 1, 1};  ///< See `LatticeCoarsening`.
    double most_last_points = 1200;                 ///< Coarsening stops at a grid of level 0 with no more.
    int sweeps = 2;
    double over_relaxation = 1;
    Product product = Product::exact;
    std::optional<double> strong_link = {};  ///< Turns on the correction of `Islands`.
    bool is_definite = true;
    double scale = 1;  ///< A power of two, by which the matrix is divided to suit the range of a float.
};

/// Every rank calls each member.
template <class Real>
class Cycle {
public:
    /// `matrix` must outlive it. Throws `ZeroPivotError`.
    Cycle(const BoxMatrix& matrix, const CycleOptions& options);
    ~Cycle();

    /// z is about `scale` times A^-1 r, at the tied points too. Both are vectors on the leaves, with zeros in their
    /// padding and margins.
    void apply(const Real* r, Real* z) const;

    /// The points of the last grid.
    [[nodiscard]] double last_points() const;
    /// Whether that is the finest grid of level 0.
    [[nodiscard]] bool is_shallowest() const;

private:
    struct Rung;

    void add_rung(const Lattice& lattice);
    void solve_on(std::size_t depth, const Real* r, Real* z) const;

    const BoxMatrix& matrix_;
    CycleOptions options_;
    std::shared_ptr<Stencils<Real>> leaf_stencils_;
    std::shared_ptr<Planes<Kind>> leaf_kinds_;
    std::vector<std::unique_ptr<Rung>> rungs_;
    std::optional<LastGrid<Real>> last_;
    std::optional<Islands> islands_;
    std::vector<Real> contact_inverses_;
};

}  // namespace lumr::multilevel
