// The skeleton's vertices, sorted along the horizontal or the vertical grid lines that they lie on.
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

namespace lumr {

/// A position along one axis, in cells of the finest level. Two tiles that touch in a corner alone are not joined
/// there, so the one to the right or above has its corner *just beyond* the other's.
class FineCoordinate {
public:
    explicit FineCoordinate(std::int64_t cells, bool is_just_beyond = false)
        : in_halves_(2 * cells + (is_just_beyond ? 1 : 0)) {}

    [[nodiscard]] std::int64_t cells() const { return in_halves_ / 2; }
    auto operator<=>(const FineCoordinate&) const = default;

private:
    std::int64_t in_halves_;
};

/// A point, as seen from the lines of one direction.
struct OnLine {
    std::int64_t line;
    FineCoordinate along;

    auto operator<=>(const OnLine&) const = default;
};

struct FinePoint {
    FineCoordinate x;
    FineCoordinate y;

    auto operator<=>(const FinePoint&) const = default;
    [[nodiscard]] OnLine on_line(bool vertical) const { return vertical ? OnLine{x.cells(), y} : OnLine{y.cells(), x}; }
};

/// A vertex on a line, and the stretch from there to the next.
struct Stop {
    static constexpr int none = -1;

    OnLine at;
    int vertex = 0;
    int edge = none;     ///< That holds the points on the stretch.
    int spacing = none;  ///< They are 2^spacing of the finest cells apart; none if no block's side runs there.
};

/// The stops of all the lines of one direction, line after line.
class GridLines {
public:
    GridLines() = default;
    GridLines(const std::vector<FinePoint>& vertices, bool vertical);

    [[nodiscard]] std::vector<Stop>& stops() { return stops_; }
    [[nodiscard]] const std::vector<Stop>& stops() const { return stops_; }

    /// The last stop up to a point, which may be on an earlier line.
    [[nodiscard]] std::size_t stop_before(OnLine point) const;
    /// The same, by walking on from a stop that is known not to lie beyond it.
    [[nodiscard]] std::size_t stop_before(OnLine point, std::size_t from) const;

    /// A block's side runs from `low`, whose stop is `first`, to `high`. Each stretch takes the spacing of the coarsest
    /// side that runs along all of it.
    void add_side(std::size_t first, OnLine low, OnLine high, int spacing);

private:
    std::vector<Stop> stops_;
};

}  // namespace lumr
