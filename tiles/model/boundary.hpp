// Which boundary condition holds on each segment of the boundary, and what it says there.
#pragma once

#include <unordered_map>
#include <vector>

#include <lumr/tiles/domain/sides.hpp>
#include <lumr/tiles/problem.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// a du/dn + b u = c: the form that every condition can take.
struct RobinForm {
    double a = 0;
    double b = 0;
    double c = 0;
};

/// Every rank knows the whole boundary, which is small beside the interior.
class Boundary {
public:
    /// Throws `InputError`, naming a point, if a part of the boundary has no condition.
    Boundary(const Tessellation& tessellation, const Problem& problem);

    /// The problem's entries, after one that gives the exact solution's values if that is known.
    [[nodiscard]] const std::vector<BoundaryCondition>& entries() const { return entries_; }
    [[nodiscard]] int entry_on(const Segment& segment) const { return rule_on(segment).entry; }
    /// Whether the segment's condition gives u itself.
    [[nodiscard]] bool is_fixed(const Segment& segment) const { return rule_on(segment).fixed; }
    /// The segment's condition at a point of it, where the conductivity along the normal is `k`.
    [[nodiscard]] RobinForm form(const Segment& segment, Point point, double k) const;

    /// The segments that touch a node of a tile's closed grid: none, or two.
    [[nodiscard]] std::vector<Segment> touching(TileId tile, Node node) const;
    /// Of these, the fixed one with the latest entry, which gives the node its value.
    [[nodiscard]] std::optional<Segment> fixing(const std::vector<Segment>& segments) const;
    /// The value that a fixed segment gives to a point.
    [[nodiscard]] double fixed_value(const Segment& segment, Point point) const;

    /// Calls `visit(segment)` for each segment of one tile.
    template <class Visit>
    void for_each_segment(TileId tile, const Visit& visit) const {
        for (const Side side : all_sides) {
            if (tessellation_->has(neighbour(tile, side))) continue;
            const int count = length_of(side, tessellation_->grid(tile).cells);
            for (int index = 0; index < count; ++index) visit(Segment{tile, side, index});
        }
    }

    /// Throws `InputError` unless the two boundaries differ in nothing but the c of their conditions.
    void require_same_operator(const Boundary& other) const;

    /// One for each of the problem's entries that holds nowhere.
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

private:
    struct Rule {
        int entry = -1;
        bool fixed = false;
    };

    [[nodiscard]] std::size_t key(TileId tile, Side side) const;
    [[nodiscard]] const Rule& rule_on(const Segment& segment) const;
    [[nodiscard]] std::vector<Rule> rules_along(TileId tile, Side side, const Conductivity& k,
                                                std::vector<bool>& matched) const;

    const Tessellation* tessellation_;
    std::vector<BoundaryCondition> entries_;
    std::unordered_map<std::size_t, std::vector<Rule>> rules_;  ///< For each tile side on the boundary.
    std::vector<std::string> warnings_;
};

}  // namespace lumr
