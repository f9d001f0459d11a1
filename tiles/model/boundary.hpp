// Which boundary condition holds on each face of the boundary, and what it says there.
#pragma once

#include <unordered_map>
#include <vector>

#include <lumr/tiles/domain/faces.hpp>
#include <lumr/tiles/model/cut_faces.hpp>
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
    struct Rule {
        int entry = -1;
        bool is_fixed = false;  ///< Whether the entry gives u itself there.
        bool operator==(const Rule&) const = default;
    };

    /// Throws `InputError`, naming a point, if a part of the boundary has no condition.
    Boundary(const Tessellation& tessellation, const Problem& problem, const Subjects& subjects);

    /// The problem's entries, after one that gives the exact solution's values if that is known.
    [[nodiscard]] const std::vector<BoundaryCondition>& entries() const { return entries_; }
    /// Whether an entry is that at the middle of any face.
    [[nodiscard]] bool has_entry_in_force(int entry) const;
    /// That at the middle of the face.
    [[nodiscard]] Rule rule_on(const Face& face) const;
    [[nodiscard]] int entry_on(const Face& face) const { return rule_on(face).entry; }
    [[nodiscard]] bool is_fixed(const Face& face) const { return rule_on(face).is_fixed; }
    /// Whether a tile's side on the boundary has one rule throughout.
    [[nodiscard]] bool is_uniform(const Index& tile, Side side) const { return rules_.at(key(tile, side)).size() == 1; }
    /// What entries give to a face, or to the faces of a tile's side, if a few samples cannot tell that.
    [[nodiscard]] std::span<const CutFace> cuts_on(const Face& face) const;
    [[nodiscard]] std::span<const CutFace> cuts_on(const Index& tile, Side side) const;
    /// Whether the flow through a face may depend on u there, though it is not fixed.
    [[nodiscard]] bool may_transfer(const Face& face) const;

    /// A condition at a point, where the conductivity along the normal is `k`.
    [[nodiscard]] RobinForm form(Rule rule, const Position& point, double k) const;
    /// The value that an entry gives to a point where it is fixed.
    [[nodiscard]] double fixed_value(int entry, const Position& point) const;

    /// Calls `visit(face, shape)` for each face of one tile that is on the boundary.
    template <class Visit>
    void for_each_face(const Index& tile, const Visit& visit) const {
        for (const Side side : sides_in(tessellation_->dimension())) {
            if (!tessellation_->is_on_boundary(tile, side)) continue;
            const UniformGrid grid = tessellation_->grid_at(tile);
            for_each_point(faces_on(side, nodes_of(grid)), [&](const Index& at) {
                visit(Face{tile, side, at}, FaceShape(grid, side, at));
            });
        }
    }

    /// Throws `InputError` unless the two boundaries differ in nothing but the c of their conditions.
    void require_same_operator(const Boundary& other) const;

    /// One for each of the problem's entries that holds nowhere.
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
    [[nodiscard]] const features::Findings& findings() const { return *findings_; }

private:
    [[nodiscard]] std::size_t key(const Index& tile, Side side) const;
    [[nodiscard]] std::vector<Rule> rules_on(const UniformGrid& grid, Side side, const Conductivity& k,
                                             std::vector<bool>& matched) const;
    void find_cuts(const Subjects& subjects, Advection advection, std::vector<bool>& matched);

    const Tessellation* tessellation_;
    std::vector<BoundaryCondition> entries_;
    /// For each tile side on the boundary: one for each face, or one for all.
    std::unordered_map<std::size_t, std::vector<Rule>> rules_;
    std::unordered_map<std::size_t, std::vector<CutFace>> cuts_;  ///< For those that have any.
    std::vector<std::string> warnings_;
    std::shared_ptr<features::Findings> findings_;
};

}  // namespace lumr
