// A domain as a union of tiles, each with a level of refinement.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lumr/tiles/geometry.hpp>

namespace lumr {

/// Tiles are cells of one tensor-product grid, any of which may be absent. A tile of level L has `cells() * 2^L`
/// cells along its sides. A tessellation is always valid: what would make it otherwise throws `InputError`.
class Tessellation {
public:
    static constexpr int absent = -1;                    ///< The level of a place without a tile.
    static constexpr int max_level = 9;                  ///< A level is one digit of a map.
    static constexpr int max_tile_cells = 1 << 20;       ///< Along one side of one tile.
    static constexpr std::int64_t max_places = 1 << 26;  ///< Columns times rows.

    /// From every tile line, and a level or `absent` for each place: row by row, the bottom row first.
    Tessellation(std::vector<double> x_lines, std::vector<double> y_lines, std::vector<int> levels, Counts cells);

    /// A full rectangle at level 0. `x` and `y` are its two ends, or tile lines that `tiles` divides evenly.
    static Tessellation uniform(const std::vector<double>& x, const std::vector<double>& y, Counts tiles, Counts cells);

    /// From a picture, top row first: a digit is a level, a dot is no tile; blanks and empty lines are ignored.
    /// `x` and `y` are the two ends, or tile lines whose intervals are a multiple or a divisor of the map's count.
    static Tessellation from_map(const std::vector<double>& x, const std::vector<double>& y, std::string_view map,
                                 Counts cells);

    /// The same domain and levels on `tiles` columns and rows, which must be multiples of the present ones.
    [[nodiscard]] Tessellation with_tiles(Counts tiles) const;
    [[nodiscard]] Tessellation with_cells(Counts cells) const;
    /// No tile above `level`.
    [[nodiscard]] Tessellation capped(int level) const;

    [[nodiscard]] const std::vector<double>& x_lines() const { return x_lines_; }
    [[nodiscard]] const std::vector<double>& y_lines() const { return y_lines_; }
    [[nodiscard]] const std::vector<int>& levels() const { return levels_; }
    [[nodiscard]] int columns() const { return static_cast<int>(x_lines_.size()) - 1; }
    [[nodiscard]] int rows() const { return static_cast<int>(y_lines_.size()) - 1; }
    /// The cells of a tile at level 0.
    [[nodiscard]] Counts cells() const { return cells_; }
    [[nodiscard]] int finest_level() const { return finest_level_; }

    /// The largest magnitude of x and of y, on which the rounding of every grid line depends.
    [[nodiscard]] Point reach() const;

    /// The position of a place in `levels()`.
    [[nodiscard]] std::size_t index(TileId id) const {
        return static_cast<std::size_t>(id.row) * columns() + id.column;
    }
    /// The level at a place; `absent` outside the grid of tiles too.
    [[nodiscard]] int level(TileId id) const {
        const bool inside = id.column >= 0 && id.column < columns() && id.row >= 0 && id.row < rows();
        return inside ? levels_[index(id)] : absent;
    }
    [[nodiscard]] bool has(TileId id) const { return level(id) != absent; }
    [[nodiscard]] TileGrid grid(TileId id) const;

    /// The tiles that are present, row by row from the bottom.
    [[nodiscard]] std::vector<TileId> tiles() const;
    /// The finest tile that holds a point, its edges included to within rounding; none outside the domain.
    [[nodiscard]] std::optional<TileId> locate(Point point) const;
    /// The picture that `from_map` reads.
    [[nodiscard]] std::string map() const;

    bool operator==(const Tessellation&) const = default;

private:
    std::vector<double> x_lines_;
    std::vector<double> y_lines_;
    std::vector<int> levels_;
    Counts cells_;
    int finest_level_ = 0;
};

}  // namespace lumr
