// A coefficient under scrutiny: which cells are *cut*, so that their centres cannot stand for them, and what is in
// them. The verdict on a cell depends on that cell and on the whole ground, but never on the block in which it is asked
// about.
#pragma once

#include <memory>
#include <optional>

#include <lumr/tiles/features/findings.hpp>
#include <lumr/tiles/features/means.hpp>
#include <lumr/tiles/features/probing.hpp>

namespace lumr::features {

/// A cut cell, as one coefficient needs it divided.
struct Division {
    SubGrid grid;
    /// Set if the middles of the parts could miss something: the best axis for lines through them.
    std::optional<int> line_axis = {};
    bool is_plain = false;  ///< As for `Subject::is_plain`.
};

class Subject {
public:
    enum class Role { density, conductivity };

    /// One that cuts no cell.
    explicit Subject(Coefficient coefficient = {}, Role role = Role::density);
    /// Surveys the ground, to see what there is to find and how much can be spent on each cell. What is beyond help
    /// goes to `findings`, now or later.
    Subject(Coefficient coefficient, Role role, const Ground& ground, std::shared_ptr<Findings> findings);

    /// Cuts cells as this does, but has other values, which must have no features of their own.
    [[nodiscard]] Subject with_values(Coefficient values) const;
    /// The same, for one that is integrated again and again: it and its copies remember how they divided each cell.
    [[nodiscard]] Subject remembering() const;
    /// With its means multiplied by the girth of a round body.
    [[nodiscard]] Subject weighted(Geometry geometry) const;

    [[nodiscard]] const Coefficient& values() const { return values_; }
    [[nodiscard]] bool cuts_nothing() const { return way_ == Way::none; }
    /// With x fastest.
    [[nodiscard]] std::vector<Index> cut_cells(const Patch& patch) const;
    [[nodiscard]] bool cuts(const Box& cell) const;

    /// Whether a cut cell is known to have a single surface that is nearly flat.
    [[nodiscard]] bool is_plain(const Box& cell) const;

    /// No magnitude in a cut cell is larger; infinite for want of bounds.
    [[nodiscard]] double largest_in(const Box& cell) const;

    [[nodiscard]] Division divide(const Box& cell) const;
    /// On the parts of a grid that has at least the cuts of `divide`, from lines along an axis if one is given. If a
    /// value is refused, all parts get the centre's, and that is noted.
    [[nodiscard]] Means means(const SubGrid& grid, std::optional<int> line_axis) const;
    /// On its own division of the cell; `values` has the one mean of the whole.
    [[nodiscard]] Means mean(const Box& cell) const;

    /// The label of the entry that cuts a cell.
    [[nodiscard]] std::string_view source_in(const Box& cell) const;
    [[nodiscard]] Findings& findings() const { return *findings_; }

private:
    enum class Way {
        none,
        bounds,
        probes,  ///< For want of bounds.
        blindly  ///< There are too many features to follow, so cut cells are sampled evenly.
    };

    struct Memory;

    void survey_by_bounds(const Ground& ground);
    void survey_by_probes(const Ground& ground);
    void give_up_if_hopeless(const Ground& ground, const std::vector<Box>& intricate, double their_count);
    [[nodiscard]] Division divide_anew(const Box& cell) const;
    [[nodiscard]] std::shared_ptr<const LineSamples> samples_on(const SubGrid& grid, int axis) const;
    [[nodiscard]] Means plain_means(const SubGrid& grid, std::optional<int> line_axis) const;
    [[nodiscard]] Axes cut_axes(const Bounds& bounds, const Box& box) const;
    [[nodiscard]] bool is_plain(const Bounds& bounds, const Box& cell) const;

    Coefficient coefficient_;
    Coefficient values_;
    Yardstick yardstick_;
    Geometry geometry_ = Geometry::cartesian;
    Way way_ = Way::none;
    std::optional<Probing> probing_;
    std::shared_ptr<Findings> findings_;
    std::shared_ptr<Memory> memory_;  ///< Null unless it remembers.

    /// A single surface that is at least this flat is *plain*: even parts about it will do. Others are *intricate*.
    double plain_flatness_ = 0.6;
    double parts_for_plain_cell_ = 0;
    double lines_for_intricate_cell_ = 0;
};

}  // namespace lumr::features
