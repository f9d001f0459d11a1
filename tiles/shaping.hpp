// Holes and levels from conditions, in place of a map that is drawn by hand.
#pragma once

#include <optional>

#include <lumr/tiles/coefficient.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// Without the tiles at whose centre `where` is not 0. Throws `InputError` if none is left.
[[nodiscard]] Tessellation with_hole(const Tessellation& domain, const Coefficient& where);
/// The place of a tile that such a hole would cut through, and so take or leave whole.
[[nodiscard]] std::optional<Index> tile_cut_by(const Tessellation& domain, const Coefficient& where);

/// With at least this level on each tile in which, or on whose sides, `where` is anywhere not 0. A callable is sampled
/// at twice the tile's cells along each axis, and at 8 to 64; a formula's bounds find what falls between.
[[nodiscard]] Tessellation refined(const Tessellation& domain, const Coefficient& where, int level);

}  // namespace lumr
