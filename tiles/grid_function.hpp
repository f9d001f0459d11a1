// Values at the grid points of a tessellation.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <lumr/core/communicator.hpp>
#include <lumr/tiles/coefficient.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// Each tile holds its whole closed grid, so a point on an interface appears in every tile that touches it.
/// A rank holds its own tiles only.
class GridFunction {
public:
    /// Zero on every tile.
    explicit GridFunction(const Tessellation& tessellation);
    /// The values of a function, on every tile.
    GridFunction(const Tessellation& tessellation, const Coefficient& function);
    /// Zero on the tiles that this rank holds.
    GridFunction(Tessellation tessellation, std::vector<TileId> held, Communicator communicator);

    [[nodiscard]] const Tessellation& tessellation() const { return tessellation_; }
    [[nodiscard]] const Communicator& communicator() const { return communicator_; }
    /// The tiles that this rank holds.
    [[nodiscard]] const std::vector<TileId>& tiles() const { return held_; }
    [[nodiscard]] bool holds(TileId id) const;

    /// A tile's values, row by row from the bottom: point (i, j) is at `j * (cells.x + 1) + i`.
    [[nodiscard]] std::span<const double> values(TileId id) const;
    [[nodiscard]] std::span<double> values(TileId id);

    /// The value between grid points: exact for quadratics, and for kinks along grid lines. Throws `InputError`
    /// outside the domain. Every rank must ask for the same point.
    [[nodiscard]] double at(double x, double y) const;
    /// The slopes of that interpolant; on a kink, those to the right and above.
    [[nodiscard]] Gradient gradient(double x, double y) const;

private:
    /// The value and the two slopes.
    [[nodiscard]] std::array<double, 3> interpolate(double x, double y) const;
    [[nodiscard]] std::pair<std::size_t, std::size_t> extent(TileId id) const;

    Tessellation tessellation_;
    std::vector<TileId> held_;
    Communicator communicator_;
    std::vector<std::int64_t> offsets_;  ///< For each place, where its values start; -1 if they are not here.
    std::vector<double> values_;
};

}  // namespace lumr
