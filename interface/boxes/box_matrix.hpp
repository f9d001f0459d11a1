// A matrix on the leaves of a box tree, in any dimension.
#pragma once

#include <span>
#include <vector>

#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/core/operator.hpp>
#include <lumr/interface/boxes/box_ties.hpp>
#include <lumr/tiles/boxes/stencils.hpp>

namespace lumr::multilevel {

/// A vector has an entry for every point of every leaf. Those of the tied points count for nothing in what the matrix
/// is applied to; they are zero in its products, and so are those of the fixed points. Every rank calls each member.
class BoxMatrix final : public Operator {
public:
    /// The values of the fixed points.
    struct Given {
        std::vector<double> values;  ///< In the order of `fixed()`.
        BoxTies::Mail on_ties;
    };

    /// Its stencils are not set. Clear and fill them box by box, and then call `finish`.
    BoxMatrix(const TileMap& map, const Communicator& communicator, bool symmetric, bool has_row_sums);
    [[nodiscard]] Stencils<double>& stencils() { return stencils_; }
    /// `fixed` are positions in a vector, in ascending order.
    void finish(std::vector<std::size_t> fixed);

    [[nodiscard]] const BoxTree& tree() const { return tree_; }
    [[nodiscard]] const Layout& leaves() const { return leaves_; }
    [[nodiscard]] const BoxTies& ties() const { return ties_; }
    [[nodiscard]] const VectorSpace& space() const { return space_; }
    [[nodiscard]] const Stencils<double>& stencils() const { return stencils_; }
    [[nodiscard]] std::span<const std::size_t> fixed() const { return fixed_; }
    /// Symmetric stencils may yet be tied otherwise.
    [[nodiscard]] bool is_symmetric() const { return is_symmetric_; }
    [[nodiscard]] Planes<Kind> kinds() const;

    [[nodiscard]] Given given(std::vector<double> values) const;

    void apply(std::span<const double> in, std::span<double> out) const override;
    /// out = A (x + given), with the rows of the fixed points. `given` may be null, and x may be `out`.
    void multiply(const double* x, const Given* given, std::span<double> out) const;
    /// Calls `use(b, slab, values)` with x + given, tied points included: on threads, but for the slabs of one box in
    /// order. The slabs before and after it are there too.
    using SlabVisit = std::function<void(std::size_t b, int slab, const double* values)>;
    void for_each_filled(const double* x, const Given* given, const SlabVisit& use) const;
    /// The same with each box's own part of that product, which is in `out` unless that is null. The tied points' parts
    /// are in the mail that it returns instead.
    BoxTies::Mail for_each_product(const double* x, const Given* given, double* out, const SlabVisit& use) const;
    /// Adds to each unknown what the mail has for it.
    void collect(BoxTies::Mail& mail, std::span<double> out) const;
    void clear_fixed(std::span<double> values) const;

private:
    BoxTree tree_;
    Layout leaves_;
    BoxTies ties_;
    VectorSpace space_;
    Stencils<double> stencils_;
    std::vector<std::size_t> fixed_;
    bool is_symmetric_;
};

}  // namespace lumr::multilevel
