#include <lumr/tiles/laws/typical_values.hpp>

#include <cmath>

#include <lumr/tiles/model/cut_faces.hpp>

namespace lumr {

std::vector<double> finite_values(const Coefficient& coefficient, const Points& points) {
    std::vector<double> values(points.size());
    if (!values.empty()) coefficient.evaluate_unchecked(points.arrays(), values);
    std::erase_if(values, [](double value) { return !std::isfinite(value); });
    return values;
}

Points spots_on(const BoundaryCondition& entry, const Tessellation& tessellation) {
    constexpr std::size_t most_on_a_side = 16;
    Points spots;
    for (const Side side : sides_in(tessellation.dimension())) {
        if (!entry.applies_to(side)) continue;
        const std::vector<Index> tiles = tiles_on_boundary(tessellation, side);
        for (std::size_t t = 0; t < tiles.size(); t += 1 + tiles.size() / most_on_a_side) {
            UniformGrid whole = tessellation.grid_at(tiles[t]);
            whole.cells = {1, 1, 1};
            spots.add(FaceShape(whole, side, {}).middle(), whole.dimension);
        }
    }
    return spots;
}

std::vector<double> values_on(const BoundaryCondition& entry, const Coefficient& coefficient,
                              const Tessellation& tessellation) {
    if (coefficient.reads().u) return {};
    if (const auto number = coefficient.constant(); number && std::isfinite(*number)) return {*number};
    const Points spots = spots_on(entry, tessellation);
    const std::vector<double> holds = sample(entry.condition, spots);
    Points chosen;
    for (std::size_t p = 0; p < holds.size(); ++p) {
        if (holds[p] != 0) chosen.add(spots[p], tessellation.dimension());
    }
    return finite_values(coefficient, chosen);
}

std::vector<double> given_values(const Problem& problem, const Tessellation& tessellation) {
    std::vector<double> all;
    const auto add = [&](const BoundaryCondition& entry, const Coefficient& coefficient) {
        for (const double each : values_on(entry, coefficient, tessellation)) all.push_back(each);
    };
    if (problem.exact && problem.boundary.empty()) add(value(0.0), *problem.exact);
    for (const BoundaryCondition& entry : problem.boundary) {
        if (entry.kind == BoundaryCondition::Kind::value || entry.kind == BoundaryCondition::Kind::transfer)
            add(entry, entry.c);
        if (entry.radiation) add(entry, entry.radiation->ambient);
    }
    for (const Region& region : problem.regions) {
        if (region.value && region.value->constant()) all.push_back(*region.value->constant());
    }
    return all;
}

}  // namespace lumr
