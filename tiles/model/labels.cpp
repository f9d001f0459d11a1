#include <lumr/tiles/model/labels.hpp>

#include <string>

#include <fmt/format.h>

namespace lumr {

Problem with_labels(Problem problem) {
    const auto label = [](Coefficient& coefficient, const std::string& text) {
        if (coefficient.label().empty()) coefficient = coefficient.labelled(text);
    };
    Equation& equation = problem.equation;
    for (int axis = 0; axis < max_axes; ++axis) {
        label(equation.k[axis], "k");
        label(equation.b[axis], "b");
    }
    label(equation.c, "c");
    label(equation.f, "f");
    label(equation.capacity, "the capacity");
    if (problem.time && problem.time->initial) label(*problem.time->initial, "the initial value");
    if (problem.exact) label(*problem.exact, "the exact solution");
    int number = 0;
    for (BoundaryCondition& entry : problem.boundary) {
        ++number;
        if (entry.label.empty()) entry.label = fmt::format("boundary entry {}", number);
        for (Coefficient* part : {&entry.a, &entry.b, &entry.c, &entry.condition}) label(*part, entry.label);
        if (!entry.radiation) continue;
        for (Coefficient* part : {&entry.radiation->emissivity, &entry.radiation->ambient}) label(*part, entry.label);
    }
    for (std::size_t s = 0; s < problem.sources.size(); ++s) {
        PointSource& source = problem.sources[s];
        if (source.label.empty()) source.label = fmt::format("point source {}", s + 1);
        label(source.rate, source.label);
    }
    return problem;
}

}  // namespace lumr
