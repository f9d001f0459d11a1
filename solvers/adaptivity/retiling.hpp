// A map with more tile lines than another, on the same domain.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// Cuts the tiles of a map into pieces, one axis at a time. An axis that is not cut keeps its lines.
class Retiling {
public:
    /// Gives the new lines of an interval, its two ends included.
    using Cut = std::function<std::vector<double>(std::size_t interval, double low, double high)>;
    /// Gives the level of a piece, from the place of its tile and its own place within that.
    using Level = std::function<int(const Index& tile, const Index& piece)>;

    explicit Retiling(const Tessellation& map);

    void cut(int axis, const Cut& lines_of);
    [[nodiscard]] Tessellation finish(const Index& cells, const Level& level_of) const;

private:
    struct Origin {
        std::int64_t interval = 0;
        std::int64_t piece = 0;
    };

    const Tessellation& map_;
    Tessellation::Lines lines_;
    std::array<std::vector<Origin>, max_axes> origins_;  ///< Of each new interval.
};

/// The grid of `map` on tiles of few cells, where a new line costs least. Every grid line stays; where the cells of a
/// tile do not divide evenly, its last pieces are finer than it was.
Tessellation with_small_tiles(const Tessellation& map);

}  // namespace lumr
