// What a solution of the differential equation must meet beyond a small residual.
#pragma once

#include <optional>

#include <lumr/interface/discretisation.hpp>
#include <lumr/solvers/checks/checked_solve.hpp>
#include <lumr/tiles/domain/measures.hpp>

namespace lumr {

/// That strong rows or an offset swell the load by this much is part of what a tolerance means.
inline constexpr double harmless_swelling = 10;

/// A residual this far below the load leaves u right to its last digits.
inline constexpr double rounded_residual = 1e-15;

/// An iterate on the grid, with its figures.
struct Findings {
    GridFunction u;
    Summary summary;
    Flows flows;
    double seconds = 0;  ///< That it took to find them.
};

/// The tolerance is relative to the load, and three things can make that too lax.
///
/// - **Strong rows.** A good conductor, a large c or a large transfer coefficient swells the load, while a residual
///   moves u the more the weaker the rows that must carry it away. So the load counts as the weakest row would feel it.
/// - **An offset.** Values of 1000 and 1001 load the system as 1001 does, but the answer lies in their difference.
/// - **Flows** that are small beside the load. They must balance.
///
/// One inspection follows one solve of the system's present load. Every rank calls each member.
class Inspection {
public:
    Inspection(const Discretisation& system, double tolerance);

    /// For `solve_checked`; they refer to this object. Where a ground drains the sources, no balance can be asked.
    [[nodiscard]] Demands demands(bool must_balance);
    /// Of the iterate that the solve returned. If its flows disagree, the report gets that as its reason.
    [[nodiscard]] Findings conclude(const Iterate& iterate, Report& report) &&;

private:
    [[nodiscard]] Findings look_at(const Iterate& iterate) const;
    [[nodiscard]] double offset_shortfall(const Summary& summary, double residual) const;
    [[nodiscard]] double balance_shortfall(const Flows& flows) const;

    const Discretisation& system_;
    double tolerance_;
    double tightening_;
    int tries_to_balance_ = 0;
    bool is_unbalanced_ = false;
    std::optional<Findings> accepted_;
};

}  // namespace lumr
