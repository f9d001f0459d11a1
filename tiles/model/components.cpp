#include <lumr/tiles/model/components.hpp>

#include <fmt/format.h>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

void fit_components(Conductivity& k, int dimension) {
    for (int axis = dimension; axis < max_axes; ++axis) k[axis] = k.x;
    if (dimension == 3 && std::isnan(k.z.constant().value_or(0)))
        throw InputError("k has no component along z; give one coefficient for all directions, or three");
}

void check_components(const Velocity& b, int dimension) {
    for (int axis = dimension; axis < max_axes; ++axis) {
        if (b[axis].constant() != 0.0)
            throw InputError(fmt::format("b has a component along {0}, but the domain has no {0}", axis_letters[axis]));
    }
}

}  // namespace

Problem with_components_for(Problem problem, int dimension) {
    fit_components(problem.equation.k, dimension);
    check_components(problem.equation.b, dimension);
    for (Region& region : problem.regions) {
        if (region.k) fit_components(*region.k, dimension);
        if (region.b) check_components(*region.b, dimension);
    }
    return problem;
}

}  // namespace lumr
