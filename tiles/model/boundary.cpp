#include <lumr/tiles/model/boundary.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <numbers>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/model/equation_kind.hpp>

namespace lumr {

using Kind = BoundaryCondition::Kind;

namespace {

/// A huge b is how some say u = c / b. Taken literally, its rows would drown the residual of all others.
bool gives_value(const BoundaryCondition& entry, const FaceShape& face, const Coefficient& k) {
    if (entry.kind != Kind::robin && entry.kind != Kind::transfer) return entry.kind == Kind::value;
    const int dimension = face.grid().dimension;
    const double a =
        entry.kind == Kind::robin ? entry.a.at(face.middle(), dimension) : k.at(face.centre_behind(), dimension);
    if (entry.kind == Kind::transfer && a <= 2 * vanishing_k) return false;
    return std::abs(entry.b.at(face.middle(), dimension)) * face.depth() >= 1e10 * std::abs(a);
}

bool only_insulates_axis(const BoundaryCondition& entry, const Tessellation& tessellation) {
    return tessellation.reaches_axis() && entry.applies_to(Side::minus_x) && entry.c.constant() == 0.0 &&
           (entry.kind == Kind::flux || entry.kind == Kind::derivative);
}

std::vector<CutFace::Corners> transfers_among(std::span<const CutFace> cuts) {
    std::vector<CutFace::Corners> transfers;
    for (const CutFace& cut : cuts) {
        if (cut.transfer) transfers.push_back(*cut.transfer);
    }
    return transfers;
}

/// Of the entries on one free face, which has the rule of `own`. If only values cut it, it is taken whole.
void fill_in_for_values(std::span<CutFace> cuts, int own, const std::vector<bool>& fix) {
    const auto mine = std::ranges::find(cuts, own, &CutFace::entry);
    if (mine == cuts.end() || mine->is_rough) return;
    int value = own;
    for (const CutFace& cut : cuts) {
        if (cut.entry == own || !cut.is_covered) continue;
        if (!fix[cut.entry]) return;
        value = cut.entry;
    }
    mine->stands_in_for = value;
}

}  // namespace

Boundary::Boundary(const Tessellation& tessellation, const Problem& problem, const Subjects& subjects)
    : tessellation_(&tessellation),
      entries_(problem.boundary),
      findings_(std::make_shared<features::Findings>(tessellation)) {
    if (problem.exact) entries_.insert(entries_.begin(), value(*problem.exact));
    std::vector<bool> matched(entries_.size());
    for (const Index& tile : tessellation.places()) {
        for (const Side side : sides_in(tessellation.dimension())) {
            if (!tessellation.is_on_boundary(tile, side)) continue;
            rules_[key(tile, side)] = rules_on(tessellation.grid_at(tile), side, problem.equation.k, matched);
        }
    }
    find_cuts(subjects, problem.equation.advection, matched);
    for (std::size_t entry = 0; entry < entries_.size(); ++entry) {
        if (matched[entry] || (problem.exact && entry == 0) || only_insulates_axis(entries_[entry], tessellation))
            continue;
        const bool is_all_boundary = !tessellation.is_periodic() && !tessellation.reaches_axis();
        warnings_.push_back(fmt::format(
            "{}: this boundary entry matches nothing; its `where` holds on no length or area of its sides{}",
            entries_[entry].label,
            is_all_boundary ? "" : ", or they are periodic or the axis, which take no condition"));
    }
}

std::vector<Boundary::Rule> Boundary::rules_on(const UniformGrid& grid, Side side, const Conductivity& k,
                                               std::vector<bool>& matched) const {
    const Extent faces = faces_on(side, nodes_of(grid));
    Points middles;
    for_each_point(faces, [&](const Index& at) { middles.add(FaceShape(grid, side, at).middle(), grid.dimension); });
    std::vector<Rule> rules(middles.size());
    for (std::size_t entry = 0; entry < matched.size(); ++entry) {
        if (!entries_[entry].applies_to(side)) continue;
        const auto holds = sample(entries_[entry].condition, middles);
        for (std::size_t f = 0; f < rules.size(); ++f) {
            if (holds[f] == 0) continue;
            rules[f].entry = static_cast<int>(entry);
            matched[entry] = true;
        }
    }
    for_each_point(faces, [&](const Index& at) {
        Rule& rule = rules[faces.index_of(at)];
        const FaceShape face(grid, side, at);
        if (rule.entry < 0) {
            throw InputError(
                fmt::format("the boundary has no condition at {}, on a {} side; add a boundary entry that covers it "
                            "(flux = 0 insulates)",
                            in_words(face.middle(), grid.dimension), in_words(side, grid.dimension)));
        }
        rule.is_fixed = gives_value(entries_[rule.entry], face, k[axis_of(side)]);
    });
    if (std::ranges::count(rules, rules.front()) == std::ssize(rules)) return {rules.front()};
    return rules;
}

void Boundary::find_cuts(const Subjects& subjects, Advection advection, std::vector<bool>& matched) {
    std::vector<bool> fix;
    for (const BoundaryCondition& entry : entries_)
        fix.push_back(entry.kind == Kind::value || (entry.kind == Kind::robin && entry.a.constant() == 0.0));
    for (const auto& [side, rules] : rules_) {
        for (const Rule& rule : rules) fix[rule.entry] = fix[rule.entry] || rule.is_fixed;
    }
    for (const Side side : sides_in(tessellation_->dimension())) {
        const std::vector<Index> tiles = tiles_on_boundary(*tessellation_, side);
        if (tiles.empty()) continue;
        auto found = cut_faces_on(*tessellation_, tiles, side, entries_, fix, subjects, advection, findings_);
        for (std::size_t t = 0; t < tiles.size(); ++t) {
            for (const CutFace& cut : found[t]) matched[cut.entry] = matched[cut.entry] || cut.is_covered;
            for (auto first = found[t].begin(), last = first; first != found[t].end(); first = last) {
                last = std::find_if(first, found[t].end(), [&](const CutFace& cut) { return cut.at != first->at; });
                if (const Rule rule = rule_on({tiles[t], side, first->at}); !rule.is_fixed)
                    fill_in_for_values({first, last}, rule.entry, fix);
            }
            std::erase_if(found[t], [](const CutFace& cut) { return !cut.transfer && !cut.load && !cut.carried; });
            if (!found[t].empty()) cuts_[key(tiles[t], side)] = std::move(found[t]);
        }
    }
}

std::span<const CutFace> Boundary::cuts_on(const Index& tile, Side side) const {
    const auto found = cuts_.find(key(tile, side));
    return found != cuts_.end() ? std::span(found->second) : std::span<const CutFace>();
}

std::span<const CutFace> Boundary::cuts_on(const Face& face) const {
    const std::span<const CutFace> all = cuts_on(face.tile, face.side);
    const auto backwards = [](const Index& at) { return Index{at[2], at[1], at[0]}; };
    const auto [first, last] =
        std::equal_range(all.begin(), all.end(), CutFace{face.at},
                         [&](const CutFace& a, const CutFace& b) { return backwards(a.at) < backwards(b.at); });
    return {first, last};
}

bool Boundary::may_transfer(const Face& face) const {
    return entries_[entry_on(face)].b.constant() != 0.0 || !transfers_among(cuts_on(face)).empty();
}

bool Boundary::has_entry_in_force(int entry) const {
    return std::ranges::any_of(rules_,
                               [&](const auto& side) { return std::ranges::count(side.second, entry, &Rule::entry); });
}

std::size_t Boundary::key(const Index& tile, Side side) const {
    return tessellation_->number_of(tile) * 2 * max_axes + static_cast<std::size_t>(side);
}

Boundary::Rule Boundary::rule_on(const Face& face) const {
    const std::vector<Rule>& rules = rules_.at(key(face.tile, face.side));
    if (rules.size() == 1) return rules.front();
    return rules[faces_on(face.side, nodes_of(tessellation_->grid_at(face.tile))).index_of(face.at)];
}

RobinForm Boundary::form(Rule rule, const Position& point, double k) const {
    const BoundaryCondition& entry = entries_[rule.entry];
    const int dimension = tessellation_->dimension();
    const double c = entry.c.at(point, dimension);
    if (entry.kind == Kind::value) return {0, 1, c};
    if (entry.kind == Kind::derivative) return {1, 0, c};
    if (entry.kind == Kind::flux) return {k, 0, c};
    const double b = entry.b.at(point, dimension);
    if (entry.kind == Kind::transfer) return {k, b, b * c};
    const double a = rule.is_fixed ? 0 : entry.a.at(point, dimension);
    if (a == 0 && b == 0) {
        throw InputError(fmt::format("{}: a and b are both 0 at {}, so the condition says nothing about u", entry.label,
                                     in_words(point, dimension)));
    }
    return {a, b, c};
}

double Boundary::fixed_value(int entry, const Position& point) const {
    const RobinForm fixed = form({entry, true}, point, 1);
    return fixed.c / fixed.b;
}

void Boundary::require_same_operator(const Boundary& other) const {
    const auto check = [&](const Face& face, const FaceShape& shape) {
        const Rule rule = rule_on(face);
        const Rule other_rule = other.rule_on(face);
        const auto agree_at = [&](const Position& point) {
            // An odd conductivity tells `transfer` from a `robin` with the same numbers.
            const RobinForm mine = form(rule, point, std::numbers::pi);
            const RobinForm theirs = other.form(other_rule, point, std::numbers::pi);
            return mine.b == theirs.b && (mine.a == theirs.a || mine.b == 0);
        };
        bool same = rule.is_fixed == other_rule.is_fixed && (rule.is_fixed || agree_at(shape.middle()));
        for (int corner = 0; same && !rule.is_fixed && corner < shape.corners(); ++corner)
            same = agree_at(shape.towards(corner, 0.5));
        if (same && transfers_among(cuts_on(face)) == transfers_among(other.cuts_on(face))) return;
        throw InputError(
            fmt::format("the new boundary condition at {} changes the operator, not just its right-hand side; set up "
                        "a new Solver for it",
                        in_words(shape.middle(), tessellation_->dimension())));
    };
    for (const Index& tile : tessellation_->places()) for_each_face(tile, check);
}

}  // namespace lumr
