#include <lumr/tiles/model/boundary.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <numbers>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/model/conductivity.hpp>

namespace lumr {

using Kind = BoundaryCondition::Kind;

Boundary::Boundary(const Tessellation& tessellation, const Problem& problem)
    : tessellation_(&tessellation), entries_(problem.boundary) {
    if (problem.exact) entries_.insert(entries_.begin(), value(*problem.exact));
    std::vector<bool> matched(entries_.size());
    for (const TileId tile : tessellation.tiles()) {
        for (const Side side : all_sides) {
            if (tessellation.has(neighbour(tile, side))) continue;
            rules_[key(tile, side)] = rules_along(tile, side, problem.equation.k, matched);
        }
    }
    for (std::size_t entry = 0; entry < entries_.size(); ++entry) {
        if (matched[entry]) continue;
        warnings_.push_back(fmt::format(
            "{}: this boundary entry matches nothing; `where` is asked at the midpoint of each boundary segment",
            entries_[entry].label));
    }
}

std::vector<Boundary::Rule> Boundary::rules_along(TileId tile, Side side, const Conductivity& k,
                                                  std::vector<bool>& matched) const {
    const TileGrid grid = tessellation_->grid(tile);
    Points midpoints;
    for (int s = 0; s < length_of(side, grid.cells); ++s) midpoints.add(point_on(side, s + 0.5, grid));
    std::vector<Rule> rules(midpoints.size());
    for (std::size_t entry = 0; entry < matched.size(); ++entry) {
        if (std::ranges::count(entries_[entry].sides, side) == 0) continue;
        const auto holds = sample(entries_[entry].condition, midpoints);
        for (std::size_t s = 0; s < rules.size(); ++s) {
            if (holds[s] == 0) continue;
            rules[s].entry = static_cast<int>(entry);
            matched[entry] = true;
        }
    }
    for (std::size_t s = 0; s < rules.size(); ++s) {
        const double x = midpoints.x[s];
        const double y = midpoints.y[s];
        if (rules[s].entry < 0) {
            throw InputError(fmt::format(
                "the boundary has no condition at ({:.9g}, {:.9g}), on a {} side; add a boundary entry that covers it "
                "(flux = 0 insulates)",
                x, y, name_of(side)));
        }
        const BoundaryCondition& entry = entries_[rules[s].entry];
        // A huge b is how some say u = c / b. Taken literally, its rows would drown the residual of all others.
        const auto is_huge = [&](double a) {
            return std::abs(entry.b(x, y)) * spacing_across(side, grid) >= 1e10 * std::abs(a);
        };
        rules[s].fixed =
            entry.kind == Kind::value || (entry.kind == Kind::robin && is_huge(entry.a(x, y))) ||
            (entry.kind == Kind::transfer && is_huge(conductivity_behind(k, grid, side, static_cast<int>(s))));
    }
    return rules;
}

std::size_t Boundary::key(TileId tile, Side side) const {
    return tessellation_->index(tile) * all_sides.size() + static_cast<std::size_t>(side);
}

const Boundary::Rule& Boundary::rule_on(const Segment& segment) const {
    return rules_.at(key(segment.tile, segment.side))[segment.index];
}

RobinForm Boundary::form(const Segment& segment, Point point, double k) const {
    const BoundaryCondition& entry = entries_[entry_on(segment)];
    const auto [x, y] = point;
    const double c = entry.c(x, y);
    switch (entry.kind) {
        case Kind::value:
            return {0, 1, c};
        case Kind::derivative:
            return {1, 0, c};
        case Kind::flux:
            return {k, 0, c};
        case Kind::transfer:
            return {k, entry.b(x, y), entry.b(x, y) * c};
        case Kind::robin:
            break;
    }
    const RobinForm form{is_fixed(segment) ? 0 : entry.a(x, y), entry.b(x, y), c};
    if (form.a == 0 && form.b == 0) {
        throw InputError(fmt::format(
            "{}: a and b are both 0 at ({:.9g}, {:.9g}), so the condition says nothing about u", entry.label, x, y));
    }
    return form;
}

double Boundary::fixed_value(const Segment& segment, Point point) const {
    const RobinForm fixed = form(segment, point, 1);
    return fixed.c / fixed.b;
}

void Boundary::require_same_operator(const Boundary& other) const {
    const auto check = [&](const Segment& segment) {
        const Point middle = point_on(segment.side, segment.index + 0.5, tessellation_->grid(segment.tile));
        bool same = is_fixed(segment) == other.is_fixed(segment);
        // An odd conductivity tells `transfer` from a `robin` with the same numbers.
        for (int quarter = 1; same && !is_fixed(segment) && quarter <= 3; ++quarter) {
            const Point point =
                point_on(segment.side, segment.index + quarter / 4.0, tessellation_->grid(segment.tile));
            const RobinForm mine = form(segment, point, std::numbers::pi);
            const RobinForm theirs = other.form(segment, point, std::numbers::pi);
            same = mine.b == theirs.b && (mine.a == theirs.a || mine.b == 0);
        }
        if (same) return;
        throw InputError(
            fmt::format("the new boundary condition at ({:.9g}, {:.9g}) changes the operator, not just its right-hand "
                        "side; set up a new Solver for it",
                        middle.x, middle.y));
    };
    for (const TileId tile : tessellation_->tiles()) for_each_segment(tile, check);
}

std::vector<Segment> Boundary::touching(TileId tile, Node node) const {
    const Counts cells = tessellation_->grid(tile).cells;
    std::vector<Segment> segments;
    for (const Side side : all_sides) {
        if (!lies_on(side, node, cells)) continue;
        const int s = steps_along(side, node);
        if (s > 0 && s < length_of(side, cells)) {
            if (!tessellation_->has(neighbour(tile, side))) segments = {{tile, side, s - 1}, {tile, side, s}};
            continue;
        }
        // At a corner: turn around it, from tile to tile across `side`, until the boundary stops the way.
        TileId at = tile;
        Side ahead = side;
        Side other = ends_of(side)[s == 0 ? 0 : 1];
        for (int turn = 0; turn < 4; ++turn) {
            if (!tessellation_->has(neighbour(at, ahead))) {
                segments.push_back(
                    {at, ahead, is_high(other) ? length_of(ahead, tessellation_->grid(at).cells) - 1 : 0});
                break;
            }
            at = neighbour(at, ahead);
            other = opposite(std::exchange(ahead, other));
        }
    }
    return segments;
}

std::optional<Segment> Boundary::fixing(const std::vector<Segment>& segments) const {
    std::optional<Segment> latest;
    for (const Segment& segment : segments) {
        if (is_fixed(segment) && (!latest || entry_on(segment) > entry_on(*latest))) latest = segment;
    }
    return latest;
}

}  // namespace lumr
