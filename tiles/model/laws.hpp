// The terms that a `Model` of a problem in time, or of a nonlinear one, leaves out of its linear equation. All are at
// one time.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include <lumr/tiles/features/memo.hpp>
#include <lumr/tiles/model/boundary.hpp>

namespace lumr {

/// The integrals of a density over the cut cells met so far, by their centres.
using KnownShares = features::Memo<Position, features::Corners>;

/// A coefficient that may read u.
struct Law {
    Coefficient value;
    Coefficient slope;
    features::Subject shape;  ///< Cuts the cells in which it has a feature, at any u.
    std::shared_ptr<KnownShares> known = std::make_shared<KnownShares>();  ///< Unless it reads u.
};

/// What enters through each unit of a boundary's area.
struct Inflow {
    double value = 0;
    double slope = 0;  ///< By u.
};
using InflowLaw = std::function<Inflow(const FaceShape& face, const Position& point, double u)>;

/// What is absent here is linear, and so in the model.
struct Laws {
    bool is_transient = false;
    bool is_symmetric = true;  ///< At every time and every u.
    Law capacity = {1.0, 0.0, features::Subject(1.0)};
    std::optional<Law> c = {};
    std::optional<Law> f = {};
    /// The model's k has its shape, but makes no links.
    std::optional<Conductivity> k = {};

    /// For each entry of the model's boundary; empty where that has all of it.
    std::vector<InflowLaw> inflows = {};
    /// For each entry that has one.
    std::map<int, RoughFaces> rough_faces = {};
    /// The same entries, with a flux of 1 in those that have an inflow: so its loads are their areas.
    std::optional<Boundary> areas = {};

    /// A change of u that is too small to matter: a thousandth of the range in sight at the start.
    double blur_of_u = 0;
    /// Values of u between which the capacity is smooth, in order.
    std::vector<double> capacity_breaks = {};
    /// Whether it may have others at other places or times, which its bounds can tell.
    bool capacity_has_own_breaks = false;

    /// What the grid lost at the times before, whose coefficients are gone.
    std::shared_ptr<features::Findings> earlier_findings = {};
};

}  // namespace lumr
