#include <lumr/solvers/checks/loose_holds.hpp>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/tiles/domain/surroundings.hpp>
#include <lumr/tiles/features/findings.hpp>
#include <lumr/tiles/model/held_points.hpp>

namespace lumr {
namespace {

void note_loose_holds(std::span<const Region> held, const GridFunction& u, double range, const Index& tile,
                      features::Findings& findings) {
    constexpr std::string_view trouble =
        "this region meets a change of level, where u misses its value by more than 5 % of the range; give the tiles "
        "that it touches one level, as [[refine]] does";
    constexpr double harmless = 0.05;
    constexpr double rounding = 1e-6;  // Of the value, for a u that is the same everywhere.
    const Tessellation& tessellation = u.tessellation();
    const UniformGrid grid = tessellation.grid_at(tile);
    for (const Side side : sides_in(grid.dimension)) {
        Extent nodes = nodes_of(grid);
        const int normal = axis_of(side);
        nodes.low[normal] = nodes.high[normal] = is_high(side) ? grid.cells[normal] : 0;
        for (const auto& [node, number] : held_points(held, CellBlock(tessellation, tile), nodes)) {
            if (!Surroundings(tessellation, tile, node).hanging_axis()) continue;
            const Region& region = held[number];
            const double value = region.value.value().at(grid.point(node), grid.dimension);
            const double miss = std::abs(u.values_at(tile)[grid.index_of(node)] - value);
            if (miss > harmless * range + rounding * std::abs(value))
                findings.note(region.label, trouble, grid.point(node));
        }
    }
}

}  // namespace

std::vector<std::string> loose_hold_warnings(std::span<const Region> held, const GridFunction& u, double range) {
    if (held.empty() || u.tessellation().finest_level() == 0) return {};
    features::Findings findings(u.tessellation());
    collectively(u.communicator(), [&] {
        for (const Index& tile : u.places()) {
            if (u.tessellation().level_at(tile) > 0) note_loose_holds(held, u, range, tile, findings);
        }
    });
    features::Unresolved found;
    findings.add_to(found, u.communicator());
    return std::move(found.warnings);
}

}  // namespace lumr
