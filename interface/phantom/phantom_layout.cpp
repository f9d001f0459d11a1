#include <lumr/interface/phantom/phantom_layout.hpp>

#include <lumr/interface/interpolation.hpp>

namespace lumr {

PhantomLayout::PhantomLayout(const Tessellation& tessellation, const Partition& partition)
    : tessellation_(tessellation), starts_(tessellation.levels().size()) {
    Address next;
    for (const Patch& patch : partition.patches()) {
        if (patch.rank != next.rank) next = {patch.rank, 0};
        starts_[tessellation.index(patch.first)] = next;
        const TileShape shape(tessellation, patch.first);
        next.index += static_cast<std::int64_t>(shape.size());
        unknowns_ += static_cast<std::int64_t>(shape.size()) - (shape.yields_corner ? 1 : 0);
    }
}

Address PhantomLayout::address(const TileNode& owned) const {
    const Address start = starts_[tessellation_.index(owned.tile)];
    return {start.rank,
            start.index + static_cast<std::int64_t>(TileShape(tessellation_, owned.tile).index(owned.node))};
}

/// (x, y) counts the cells of `tile`. Levels differ by powers of two, so it stays exact from tile to tile.
void PhantomLayout::collect(TileId tile, double x, double y, double weight, std::vector<Term>& terms) const {
    const TileShape shape(tessellation_, tile);
    const Counts cells = shape.grid.cells;
    const auto continue_in = [&](int columns, int rows) {
        const TileId next{tile.column + columns, tile.row + rows};
        const int finer = tessellation_.level(next) - tessellation_.level(tile);
        collect(next, std::ldexp(x - columns * cells.x, finer), std::ldexp(y - rows * cells.y, finer), weight, terms);
    };
    if (x < 0 && !shape.on_boundary(Side::left)) return continue_in(-1, 0);
    if (y < 0 && !shape.on_boundary(Side::bottom)) return continue_in(0, -1);
    if (x >= cells.x && !shape.on_boundary(Side::right)) return continue_in(1, 0);
    if (y >= cells.y && !shape.on_boundary(Side::top)) return continue_in(0, 1);
    // Around a re-entrant corner, the way to a point on the boundary may lead through the tile diagonally opposite.
    if (shape.yields_corner && x == 0 && y >= cells.y) return continue_in(-1, 1);
    if (x > cells.x) return continue_in(1, -1);
    if (x < 0 || y < 0) return continue_in(-1, -1);

    const Interpolant along_x = nearest_points(3, x, cells.x);
    const Interpolant along_y = nearest_points(3, y, cells.y);
    if (along_x.count == 1 && along_y.count == 1)
        return terms.push_back({{tile, {along_x.first, along_y.first}}, weight});
    // The points are those of the closed tile, whose high sides may be phantoms in turn.
    for (int j = 0; j < along_y.count; ++j) {
        for (int i = 0; i < along_x.count; ++i) {
            collect(tile, along_x.first + i, along_y.first + j, weight * along_x.weights[i] * along_y.weights[j],
                    terms);
        }
    }
}

std::vector<PhantomLayout::Term> PhantomLayout::terms(const TileNode& phantom) const {
    std::vector<Term> result;
    collect(phantom.tile, phantom.node.i, phantom.node.j, 1, result);
    return result;
}

void PhantomLayout::add_to(ExchangePlan& plan, const TileNode& phantom) const {
    plan.add_run();
    for (const Term& term : terms(phantom)) plan.add_term(address(term.source), term.weight);
}

}  // namespace lumr
