// A domain as a union of tiles, each with a level of refinement.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lumr/tiles/geometry.hpp>

namespace lumr {

/// Tiles are cells of one tensor-product grid in one, two or three dimensions, and any of them may be absent. A tile of
/// level L has `cell_counts() * 2^L` cells along its sides. A tessellation is always valid: what would make it
/// otherwise throws `InputError`. So do the members that take or give the types of two dimensions, in any other.
class Tessellation {
public:
    static constexpr int absent = -1;                    ///< The level of a place without a tile.
    static constexpr int max_level = 9;                  ///< A level is one digit of a map.
    static constexpr int max_tile_cells = 1 << 20;       ///< Along one side of one tile.
    static constexpr std::int64_t max_places = 1 << 26;  ///< Columns times rows times layers.

    /// The tile lines along each axis, x first.
    using Lines = std::vector<std::vector<double>>;

    /// From every tile line, and a level or `absent` for each place: row by row, the bottom row first.
    Tessellation(std::vector<double> x_lines, std::vector<double> y_lines, std::vector<int> levels, Counts cells);
    /// The same in any dimension, with the lowest z first.
    Tessellation(Lines lines, std::vector<int> levels, Counts3 cells);

    /// A full interval, rectangle or box at level 0. Each list is the two ends, or tile lines that `tiles` divides
    /// evenly.
    static Tessellation uniform(const std::vector<double>& x, int tiles, int cells);
    static Tessellation uniform(const std::vector<double>& x, const std::vector<double>& y, Counts tiles, Counts cells);
    static Tessellation uniform(const std::vector<double>& x, const std::vector<double>& y,
                                const std::vector<double>& z, Counts3 tiles, Counts3 cells);

    /// From a picture, top row first: a digit is a level, a dot is no tile; blanks and empty lines are ignored.
    /// `x` and `y` are the two ends, or tile lines whose intervals are a multiple or a divisor of the map's count.
    static Tessellation from_map(const std::vector<double>& x, const std::vector<double>& y, std::string_view map,
                                 Counts cells);
    /// The same in any dimension: in three from a picture for each layer, the lowest z first; in one from a single row.
    static Tessellation from_maps(const Lines& lines, const std::vector<std::string>& maps, Counts3 cells);

    /// The same domain and levels on more tiles, whose counts must be multiples of the present ones.
    [[nodiscard]] Tessellation with_tiles(int along_all) const { return with_tiles(Counts3(along_all)); }
    [[nodiscard]] Tessellation with_tiles(Counts tiles) const;
    [[nodiscard]] Tessellation with_tiles(Counts3 tiles) const;
    [[nodiscard]] Tessellation with_cells(int along_all) const { return with_cells(Counts3(along_all)); }
    [[nodiscard]] Tessellation with_cells(Counts cells) const;
    [[nodiscard]] Tessellation with_cells(Counts3 cells) const { return retiled({lines_, levels_, cells}); }
    [[nodiscard]] Tessellation with_levels(std::vector<int> levels) const {
        return retiled({lines_, std::move(levels), cells_});
    }
    /// As a round body. Where x is 0 it has its axis, which is no boundary.
    [[nodiscard]] Tessellation with_geometry(Geometry geometry) const;
    /// With its two ends along an axis joined, so that they are no boundary.
    [[nodiscard]] Tessellation periodic_along(int axis) const;
    /// Other tiles of the same domain, given its geometry and its periodic axes.
    [[nodiscard]] Tessellation retiled(Tessellation tiles) const;
    /// No tile above `level`.
    [[nodiscard]] Tessellation capped(int level) const;

    [[nodiscard]] int dimension() const { return static_cast<int>(lines_.size()); }
    [[nodiscard]] const std::vector<double>& lines(int axis) const { return lines_.at(axis); }
    [[nodiscard]] const std::vector<int>& levels() const { return levels_; }
    /// The places along each axis; 1 along one that the domain lacks.
    [[nodiscard]] const Index& tile_counts() const { return tiles_; }
    /// The cells of a tile at level 0; none along such an axis.
    [[nodiscard]] const Index& cell_counts() const { return cells_; }
    [[nodiscard]] int finest_level() const { return finest_level_; }
    [[nodiscard]] Geometry geometry() const { return geometry_; }
    [[nodiscard]] bool is_periodic(int axis) const { return is_periodic_.at(axis); }
    [[nodiscard]] bool is_periodic() const { return is_periodic_[0] || is_periodic_[1] || is_periodic_[2]; }
    /// The largest magnitude of each coordinate, on which the rounding of every grid line depends.
    [[nodiscard]] Position farthest() const;

    /// The position of a place in `levels()`.
    [[nodiscard]] std::size_t number_of(const Index& place) const {
        return (place[2] * tiles_[1] + place[1]) * tiles_[0] + place[0];
    }
    /// The level at a place; `absent` outside the grid of tiles too.
    [[nodiscard]] int level_at(const Index& place) const {
        const auto is_within = [&](int axis) { return place[axis] >= 0 && place[axis] < tiles_[axis]; };
        return is_within(0) && is_within(1) && is_within(2) ? levels_[number_of(place)] : absent;
    }
    [[nodiscard]] bool has_tile_at(const Index& place) const { return level_at(place) != absent; }
    /// The place that one just beyond a periodic end stands for.
    [[nodiscard]] Index wrapped(Index place) const;
    /// Whether a tile's side needs a condition: it meets no tile, and is not the axis of a round body.
    [[nodiscard]] bool is_on_boundary(const Index& place, Side side) const;
    [[nodiscard]] bool reaches_axis() const { return geometry_ != Geometry::cartesian && lines_[0].front() == 0; }
    [[nodiscard]] UniformGrid grid_at(const Index& place) const;
    /// Those that have a tile, in the order of `levels()`.
    [[nodiscard]] std::vector<Index> places() const;
    /// Of the finest tile that holds a point, its edges included to within rounding; none outside the domain.
    [[nodiscard]] std::optional<Index> place_at(const Position& point) const;
    /// The pictures that `from_maps` reads.
    [[nodiscard]] std::vector<std::string> maps() const;

    // The same in the types of two dimensions.
    [[nodiscard]] const std::vector<double>& x_lines() const { return lines_[0]; }
    [[nodiscard]] const std::vector<double>& y_lines() const;
    [[nodiscard]] int columns() const { return static_cast<int>(tiles_[0]); }
    [[nodiscard]] int rows() const { return static_cast<int>(tiles_[1]); }
    [[nodiscard]] Counts cells() const;
    [[nodiscard]] std::size_t index(TileId id) const { return number_of(in_plane(id)); }
    [[nodiscard]] int level(TileId id) const { return level_at(in_plane(id)); }
    [[nodiscard]] bool has(TileId id) const { return level(id) != absent; }
    [[nodiscard]] TileGrid grid(TileId id) const;
    [[nodiscard]] std::vector<TileId> tiles() const;
    [[nodiscard]] std::optional<TileId> locate(Point point) const;
    [[nodiscard]] std::string map() const;

    /// Throws `InputError` unless the domain has this many axes.
    void require_dimension(int wanted) const {
        if (dimension() != wanted) refuse_dimension(wanted);
    }

    bool operator==(const Tessellation&) const = default;

private:
    [[noreturn]] void refuse_dimension(int wanted) const;
    void check_shape() const;
    [[nodiscard]] Index in_plane(TileId id) const {
        require_dimension(2);
        return {id.column, id.row, 0};
    }

    Lines lines_;
    std::vector<int> levels_;
    Index tiles_;
    Index cells_;
    int finest_level_ = 0;
    Geometry geometry_ = Geometry::cartesian;
    std::array<bool, max_axes> is_periodic_{};
};

}  // namespace lumr
