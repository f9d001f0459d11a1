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
    /// Zero on the tiles that this rank holds, in two dimensions and in any.
    GridFunction(Tessellation tessellation, std::vector<TileId> held, Communicator communicator);
    [[nodiscard]] static GridFunction on_places(Tessellation tessellation, std::vector<Index> held,
                                                Communicator communicator);

    [[nodiscard]] const Tessellation& tessellation() const { return tessellation_; }
    [[nodiscard]] const Communicator& communicator() const { return communicator_; }

    /// Of the tiles that this rank holds.
    [[nodiscard]] const std::vector<Index>& places() const { return places_; }
    [[nodiscard]] bool holds_place(const Index& place) const;
    /// A tile's values, in the order of `UniformGrid::index_of`.
    [[nodiscard]] std::span<const double> values_at(const Index& place) const;
    [[nodiscard]] std::span<double> values_at(const Index& place);

    // The same in the types of two dimensions. Point (i, j) of a tile is at `j * (cells.x + 1) + i`.
    [[nodiscard]] const std::vector<TileId>& tiles() const;
    [[nodiscard]] bool holds(TileId id) const;
    [[nodiscard]] std::span<const double> values(TileId id) const;
    [[nodiscard]] std::span<double> values(TileId id);

    /// The value between grid points: exact for quadratics, and for kinks along grid lines. Throws `InputError`
    /// outside the domain, and unless there is a coordinate for each axis. Every rank must ask for the same point.
    [[nodiscard]] double at(double x) const { return interpolate({x, 0, 0}, 1).value; }
    [[nodiscard]] double at(double x, double y) const { return interpolate({x, y, 0}, 2).value; }
    [[nodiscard]] double at(double x, double y, double z) const { return interpolate({x, y, z}, 3).value; }
    /// The same in the domain's own dimension.
    [[nodiscard]] double at(const Position& point) const { return interpolate(point, tessellation_.dimension()).value; }

    /// The slopes of that interpolant; on a kink, those towards the higher coordinates.
    [[nodiscard]] double gradient(double x) const { return interpolate({x, 0, 0}, 1).slopes[0]; }
    [[nodiscard]] Gradient gradient(double x, double y) const;
    [[nodiscard]] Gradient3 gradient(double x, double y, double z) const;

private:
    struct Interpolated {
        double value;
        Position slopes;
    };

    GridFunction(std::vector<Index> held, Tessellation tessellation, Communicator communicator, bool /*by_places*/);

    [[nodiscard]] Interpolated interpolate(const Position& point, int dimension) const;
    [[nodiscard]] std::pair<std::size_t, std::size_t> extent(const Index& place) const;

    Tessellation tessellation_;
    std::vector<Index> places_;
    std::vector<TileId> tiles_;  ///< The same, in two dimensions.
    Communicator communicator_;
    std::vector<std::int64_t> offsets_;  ///< For each place, where its values start; -1 if they are not here.
    std::vector<double> values_;
};

}  // namespace lumr
