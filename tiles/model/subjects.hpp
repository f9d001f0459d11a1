// An equation's coefficients under scrutiny for what is smaller than a cell.
#pragma once

#include <lumr/tiles/features/conduction.hpp>
#include <lumr/tiles/problem.hpp>

namespace lumr {

struct FeatureSearch {
    double samples = 0;  ///< For each coefficient without bounds.
    /// Whether the scheme gives a cut cell its right shares. Otherwise the search only leads to warnings.
    bool integrates = true;
    bool is_repeated = false;  ///< Whether the cut cells are integrated anew for each u.
};

class Subjects {
public:
    /// Refers to the tessellation.
    Subjects(const Tessellation& tessellation, const Equation& equation, const FeatureSearch& search);

    [[nodiscard]] const FeatureSearch& search() const { return search_; }
    /// Components that are alike are one object.
    [[nodiscard]] const features::Subject& k(int axis) const { return *k_[axis]; }
    [[nodiscard]] const features::Subject& b(int axis) const { return b_[axis]; }
    [[nodiscard]] const features::Subject& c() const { return c_; }
    [[nodiscard]] const features::Subject& f() const { return f_; }
    /// Of any other density on the domain, with findings of its own.
    [[nodiscard]] features::Subject survey(const Coefficient& density) const;
    void swap_f(features::Subject& f) { std::swap(f_, f); }

    [[nodiscard]] bool k_cuts_nothing() const;
    [[nodiscard]] bool k_cuts(const features::Box& cell) const;
    /// Those that any component of k cuts, with x fastest.
    [[nodiscard]] std::vector<Index> cells_cut_by_k(const features::Patch& patch) const;
    /// Of a cell or a face, whether k cuts it or not.
    [[nodiscard]] features::Conduction conduction_in(const features::Box& cell) const;

    /// Of k, b and c, and of whatever else stays as long as they do.
    [[nodiscard]] features::Findings& findings() const { return *findings_; }

private:
    [[nodiscard]] features::Subject surveyed(const Coefficient& coefficient, features::Subject::Role role,
                                             std::shared_ptr<features::Findings> findings) const;

    const Tessellation* tessellation_;
    FeatureSearch search_;
    mutable std::optional<features::Ground> ground_;  ///< Made for the first coefficient that is no number.
    std::shared_ptr<features::Findings> findings_;
    std::array<std::shared_ptr<const features::Subject>, max_axes> k_;
    std::array<features::Subject, max_axes> b_;
    features::Subject c_;
    features::Subject f_;
};

/// Adds to a list of cells, with x fastest, those of another that it lacks.
void merge_cells(std::vector<Index>& cells, const std::vector<Index>& more);

}  // namespace lumr
