#include <lumr/tiles/model/fixed_point.hpp>

#include <algorithm>
#include <map>

#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/domain/surroundings.hpp>

namespace lumr {
namespace {

/// Null where the value is a quotient of two.
const Coefficient* formula_for(const Model& model, const FixedPoint& point) {
    if (point.region) return &model.problem.regions[*point.region].value.value();
    const BoundaryCondition& entry = model.boundary.entries()[point.entries.latest()];
    return entry.kind == BoundaryCondition::Kind::value ? &entry.c : nullptr;
}

/// The side of its tile that a node lies on, unless it lies on several or none.
std::optional<Side> only_side_at(const Tessellation& tessellation, const Index& tile, const Index& node) {
    const int level = tessellation.level_at(tile);
    std::optional<Side> side;
    for (int axis = 0; axis < tessellation.dimension(); ++axis) {
        if (node[axis] > 0 && node[axis] < tessellation.cell_counts()[axis] << level) continue;
        if (side) return std::nullopt;
        side = side_of(axis, node[axis] > 0);
    }
    return side;
}

}  // namespace

FixedEntries::FixedEntries(const Model& model, const Index& tile, const Index& node) {
    // Most points lie within one side, which has one rule or none. That needs no look at the tiles around.
    if (const auto side = only_side_at(model.tessellation, tile, node)) {
        if (!model.tessellation.is_on_boundary(tile, *side)) return;
        if (model.boundary.is_uniform(tile, *side)) {
            if (const Boundary::Rule rule = model.boundary.rule_on({tile, *side}); rule.is_fixed) latest_ = rule.entry;
            return;
        }
    }
    std::size_t count = 0;
    Surroundings(model.tessellation, tile, node).for_each_boundary_face([&](const Face& face) {
        const Boundary::Rule rule = model.boundary.rule_on(face);
        if (!rule.is_fixed) return;
        if (all_.empty() && rule.entry != latest_) all_.assign(count, latest_);
        if (!all_.empty()) all_.push_back(rule.entry);
        latest_ = std::max(latest_, rule.entry);
        ++count;
    });
}

double value_of(const Model& model, const FixedPoint& point) {
    const Coefficient* formula = formula_for(model, point);
    return formula != nullptr ? formula->at(point.at, model.dimension())
                              : model.boundary.fixed_value(point.entries.latest(), point.at);
}

std::vector<double> values_of(const Model& model, std::span<const FixedPoint> points) {
    std::vector<double> values(points.size());
    std::map<std::pair<std::optional<int>, int>, std::vector<std::size_t>> by_formula;
    for (std::size_t p = 0; p < points.size(); ++p) {
        const Coefficient* formula = formula_for(model, points[p]);
        if (formula == nullptr || formula->constant()) {
            values[p] = value_of(model, points[p]);
        } else {
            by_formula[{points[p].region, points[p].entries.latest()}].push_back(p);
        }
    }
    for (const auto& [key, members] : by_formula) {
        Points some;
        for (const std::size_t p : members) some.add(points[p].at, model.dimension());
        const std::vector<double> found = sample(*formula_for(model, points[members.front()]), some);
        for (std::size_t m = 0; m < members.size(); ++m) values[members[m]] = found[m];
    }
    return values;
}

}  // namespace lumr
