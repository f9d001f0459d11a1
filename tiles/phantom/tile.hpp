// The paper's unit of computation: a uniform grid, a buffer of phantom points around it, and its rows of the operator.
#pragma once

#include <span>
#include <vector>

#include <lumr/tiles/model/row_scales.hpp>
#include <lumr/tiles/phantom/differences.hpp>

namespace lumr {

/// A tile never looks at another. It names the phantom points that it needs, and is handed their values.
class Tile : public TileShape {
public:
    Tile(const TileShape& shape, const Differences& differences);

    /// The rows with normal derivatives of first order, which preconditioners use.
    [[nodiscard]] const Stencil& stencil() const { return stencil_; }
    [[nodiscard]] const RowScales& scales() const { return scales_; }
    /// The whole equation of an owned node on a side of the tile.
    [[nodiscard]] const DifferenceRow& row_on(Side side, int s) const { return sides_[static_cast<int>(side)][s]; }
    /// The points of the closed grid that others own, and those beyond it that the stencil reaches.
    [[nodiscard]] const std::vector<Node>& phantoms() const { return phantoms_; }

    /// Writes the diagonal, but zero for a condition on the derivative: its 1 / h says nothing of the material.
    void diagonal(std::span<double> out) const;
    /// Writes the right-hand side of the tile's rows.
    void load(const Differences& differences, std::span<double> out) const;

    /// Fills the buffer with the tile's unknowns and with the values of `phantoms()`. The buffer is working storage:
    /// one thread at a time may use a tile.
    void fill(std::span<const double> own, std::span<const double> phantom_values) const;
    [[nodiscard]] double buffered(Node node) const { return buffer_[buffer_index(node)]; }
    /// The tile's rows of the operator, applied to the buffer.
    void apply(std::span<double> out) const;

private:
    /// What lifts a one-sided difference from first order to second: weight * (u_0 - 2 u_1 + u_2), going inward.
    struct Curvature {
        Node node;
        Node inward;
        double weight = 0;
    };

    [[nodiscard]] int stride() const { return grid.cells.x + 3; }
    [[nodiscard]] std::size_t buffer_index(Node node) const {
        return static_cast<std::size_t>(node.j + 1) * stride() + node.i + 1;
    }
    template <class Visit>
    void in_bands(const Visit& visit) const;
    void adopt(Node node, const DifferenceRow& row);

    Stencil stencil_;
    std::vector<double> row_sums_;
    RowScales scales_;
    std::array<std::vector<DifferenceRow>, 4> sides_;
    std::vector<Curvature> curvatures_;
    std::vector<Node> phantoms_;
    mutable std::vector<double> buffer_;
};

}  // namespace lumr
