// The keys of a problem file that ask for adaptive refinement.
#include <lumr/io/problem_sections.hpp>

namespace lumr {

std::optional<AdaptGoal> SectionReader::adapt(const Setting& solver, const Setting& domain) const {
    AdaptGoal goal;
    if (const auto* unknowns = solver.find("adapt_max_unknowns")) goal.max_unknowns = whole(*unknowns, 1);
    if (const auto* steps = solver.find("adapt_max_steps")) goal.max_steps = whole(*steps, 0);
    if (const auto* level = domain.find("max_level")) goal.max_level = whole(*level, 0);

    const Setting* error = solver.find("adapt");
    if (error == nullptr) return std::nullopt;
    goal.error = constant(*error);
    if (goal.error <= 0) error->expected("the largest error wanted in u, a positive number such as 1e-3");
    return goal;
}

}  // namespace lumr
