// Which of a problem's coefficients depend on t or on u, and which may.
#pragma once

#include <lumr/tiles/problem.hpp>

namespace lumr {

/// What a coefficient is to its problem.
struct Use {
    bool is_in_matrix = false;
    bool may_read_u = false;
    bool may_read_t = true;
};

/// Calls `visit(coefficient, use)` for all but the initial value. The components of k come one after the other.
template <class AnyProblem, class Visit>
void for_each_coefficient(AnyProblem& problem, const Visit& visit) {
    constexpr Use material{.is_in_matrix = true, .may_read_u = true};
    constexpr Use velocity{.is_in_matrix = true};
    constexpr Use source{.may_read_u = true};
    constexpr Use condition{.may_read_t = false};
    const auto visit_components = [&](auto& vector, Use use) {
        for (int axis = 0; axis < max_axes; ++axis) visit(vector[axis], use);
    };
    visit_components(problem.equation.k, material);
    visit_components(problem.equation.b, velocity);
    visit(problem.equation.c, material);
    visit(problem.equation.f, source);
    if (problem.time) visit(problem.equation.capacity, material);
    for (auto& region : problem.regions) {
        visit(region.where, condition);
        if (region.k) visit_components(*region.k, material);
        if (region.b) visit_components(*region.b, velocity);
        if (region.c) visit(*region.c, material);
        if (region.f) visit(*region.f, source);
        if (region.capacity && problem.time) visit(*region.capacity, material);
        if (region.value) visit(*region.value, Use{});
    }
    for (auto& entry : problem.boundary) {
        using enum BoundaryCondition::Kind;
        const bool is_flow = entry.kind == flux || entry.kind == transfer;
        visit(entry.condition, condition);
        visit(entry.a, Use{.is_in_matrix = true});
        visit(entry.b, Use{.is_in_matrix = true, .may_read_u = is_flow});
        visit(entry.c, Use{.may_read_u = is_flow});
        if (!entry.radiation) continue;
        visit(entry.radiation->emissivity, material);
        visit(entry.radiation->ambient, source);
    }
    for (auto& each : problem.sources) visit(each.rate, Use{});
    if (problem.exact) visit(*problem.exact, Use{});
}

/// Throws `InputError`, naming the coefficient, if one reads what it may not.
void check_dependence(const Problem& problem);

[[nodiscard]] inline bool reads_u(const Conductivity& k) {
    return (k.x.reads() | k.y.reads() | k.z.reads()).u;
}

[[nodiscard]] bool is_nonlinear(const Problem& problem);

/// With every coefficient at this time. Copies of one stay so.
[[nodiscard]] Problem at_time(Problem problem, double t);

}  // namespace lumr
