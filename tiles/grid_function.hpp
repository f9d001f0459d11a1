// Values at the grid points of a tessellation.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <lumr/core/communicator.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// Each tile holds its whole closed grid, so a point on an interface appears in every tile that touches it.
/// A rank holds its own tiles only.
class GridFunction {
public:
    /// Zero on every tile.
    explicit GridFunction(const Tessellation& tessellation);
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

private:
    [[nodiscard]] std::pair<std::size_t, std::size_t> extent(TileId id) const;

    Tessellation tessellation_;
    std::vector<TileId> held_;
    Communicator communicator_;
    std::vector<std::int64_t> offsets_;  ///< For each place, where its values start; -1 if they are not here.
    std::vector<double> values_;
};

}  // namespace lumr
