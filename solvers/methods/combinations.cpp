#include <lumr/solvers/methods/combinations.hpp>

#include <fmt/format.h>

#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/laws/dependence.hpp>

namespace lumr {

std::optional<std::string> needs_boxes(const Tessellation& tessellation, const Problem& problem) {
    if (const int dimension = tessellation.dimension(); dimension != 2)
        return fmt::format("works in two dimensions only, and this problem is in {}", dimension_in_words(dimension));
    const std::array<std::pair<bool, std::string_view>, 5> features{
        {{problem.time.has_value(), "a problem in [time]"},
         {is_nonlinear(problem), "a nonlinear problem"},
         {tessellation.geometry() != Geometry::cartesian, "an axisymmetric domain"},
         {tessellation.is_periodic(), "a periodic domain"},
         {problem.equation.advection == Advection::conservative, "conservative advection"}}};
    for (const auto& [is_there, name] : features) {
        if (is_there) return fmt::format("does not serve {}", name);
    }
    return std::nullopt;
}

}  // namespace lumr
