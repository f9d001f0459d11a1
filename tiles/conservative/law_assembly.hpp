// The conservative scheme for a model's `Laws`, linearised for Newton's method.
//
// Each corner of a cell takes a law at the cell's centre and at its own u. An edge conducts by the mean of the k at its
// two ends. So the derivatives link no points that a linear equation does not, and the matrix is the true Jacobian J.
// The load is J u - N(u), which makes the residual at that u the nonlinear one.
#pragma once

#include <vector>

#include <lumr/tiles/conservative/cell_assembly.hpp>

namespace lumr {

/// Arrays like those of the rows, which start at the block's first point.
struct LawRows {
    NodalRows matrix;
    double* load = nullptr;
    const double* u = nullptr;
    /// What is stored comes in as `inertia` times the integral of the capacity over u.
    double inertia = 0;
    double* masses = nullptr;  ///< Gets each point's share of the capacity.
    // Only for a capacity that reads u: that integral runs from `start`, and goes to `contents`.
    const double* start = nullptr;
    double* contents = nullptr;
};

/// One object serves one thread.
class LawAssembler {
public:
    explicit LawAssembler(const Model& model) : model_(model), laws_(model.laws.value()) {}

    /// Throws `InputError` if a law has no value at this u, or a negative one where it must not.
    void add(const CellBlock& block, const LawRows& rows);
    /// Adds each point's share of any density that does not read u.
    void add_shares(const CellBlock& block, const features::Subject& density, double* nodal, const Index& stride);

    /// Of the blocks so far.
    [[nodiscard]] const SourceSums& sources() const { return sources_; }

private:
    /// A value for each cell, with x fastest.
    using OnCells = std::vector<double>;
    using OnCorners = std::array<OnCells, 1 << max_axes>;

    void move_to(const CellBlock& block, const Index& stride);
    /// Calls `visit(cell, number, position)`, with the position of one of its corners in the arrays.
    template <class Visit>
    void for_each_cell(int corner, const Visit& visit) const;
    void gather(const double* nodal, int corner, OnCells& values) const;
    [[nodiscard]] std::vector<Index> cells_cut_by(const features::Subject& shape) const;
    /// The integral of a coefficient over one corner's share of each cell. One that does not read u may have `known`
    /// ones.
    void integrate(const Coefficient& coefficient, const features::Subject& shape, const std::vector<Index>& cuts,
                   int corner, const OnCells& u, OnCells& amounts, KnownShares* known = nullptr);

    void add_storage(const LawRows& rows);
    /// Where `integrate` takes the values of each cell: its centre, or all of it if it is cut.
    [[nodiscard]] std::vector<features::Box> places_of(const std::vector<Index>& cuts) const;
    void find_contents(const std::vector<Index>& cuts, std::span<const features::Box> places, int corner, OnCells from,
                       OnCells& contents);
    /// Of c u, or with `is_source` of -f.
    void add_reaction(const Law& law, bool is_source, const LawRows& rows);
    void sample_conductivity(int axis);
    void take_cut_conductivities();
    void add_conduction(int axis, const LawRows& rows);
    void add_inflows(const LawRows& rows);

    const Model& model_;
    const Laws& laws_;
    SourceSums sources_;

    std::optional<CellBlock> block_;  ///< The one that all below belongs to.
    Index stride_ = {};
    CellMeasures measures_;
    OnCorners u_;
    std::array<OnCorners, max_axes> k_, k_slopes_;
    OnCells values_, slopes_;
};

}  // namespace lumr
