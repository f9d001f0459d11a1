#include <lumr/tiles/laws/dependence.hpp>

#include <algorithm>

#include <lumr/core/error.hpp>
#include <lumr/tiles/model/labels.hpp>
#include <lumr/tiles/varying.hpp>

namespace lumr {

void check_dependence(const Problem& problem) {
    const Problem labelled = with_labels(problem);
    for_each_coefficient(labelled, [&](const Coefficient& coefficient, Use use) {
        const auto refuse = [&](const char* cause) {
            throw InputError((coefficient.label().empty() ? "a region" : coefficient.label()) + ": " + cause);
        };
        if (coefficient.reads().u && !use.may_read_u)
            refuse("u cannot stand here; it may in k, c, f, capacity, flux, transfer and radiation");
        if (coefficient.reads().t && !use.may_read_t)
            refuse("t cannot stand in a `where`; put the condition in the value, as in f = \"t < 1 ? 100 : 0\"");
        if (coefficient.reads().t && !problem.time)
            refuse("this depends on t, but the problem is steady; add [time] with an `end`");
    });
    for (const BoundaryCondition& entry : labelled.boundary) {
        if (!entry.radiation) continue;
        if (entry.kind != BoundaryCondition::Kind::flux && entry.kind != BoundaryCondition::Kind::transfer)
            throw InputError(entry.label + ": `radiation` stands alone, or beside a `flux` or a `transfer`");
        if (const double emissivity = entry.radiation->emissivity.constant().value_or(1);
            emissivity < 0 || emissivity > 1)
            throw InputError(entry.label + ": an emissivity lies between 0 and 1");
    }
}

bool is_nonlinear(const Problem& problem) {
    bool found = std::ranges::any_of(problem.boundary, [](const auto& entry) { return entry.radiation.has_value(); });
    for_each_coefficient(problem, [&](const Coefficient& each, Use /*use*/) { found = found || each.reads().u; });
    return found;
}

Problem at_time(Problem problem, double t) {
    Coefficient last;
    Coefficient frozen;
    for_each_coefficient(problem, [&](Coefficient& coefficient, Use /*use*/) {
        if (!coefficient.reads().t) return;
        if (!coefficient.same_as(last)) frozen = at_time(last = coefficient, t);
        coefficient = frozen;
    });
    return problem;
}

}  // namespace lumr
