#include <lumr/tiles/model/regions.hpp>

#include <fmt/format.h>
#include <algorithm>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/transport.hpp>
#include <lumr/tiles/features/bounds.hpp>
#include <lumr/tiles/features/composite.hpp>

namespace lumr {
namespace {

/// The same condition, which notes in `met` that it has held somewhere.
Coefficient watched(const Coefficient& where, const std::shared_ptr<std::atomic<bool>>& met) {
    const auto watching = [=](const PointArrays& points, Coefficient::Values values) {
        where.evaluate(points, values);
        if (!*met && std::ranges::any_of(values, [](double value) { return value != 0; })) *met = true;
    };
    Coefficient result = Coefficient::in_any_dimension(watching).labelled(where.label());
    if (!features::has_bounds(where)) return result;
    return features::with_bounds(result, [where](const features::Box& box) { return features::bounds_of(where, box); });
}

}  // namespace

Regions::Regions(Problem& problem, int dimension)
    : met_(std::make_shared<std::vector<std::atomic<bool>>>(problem.regions.size())) {
    const auto regions = std::exchange(problem.regions, {});
    for (const Region& region : regions) {
        labels_.push_back(region.label.empty() ? fmt::format("region {}", labels_.size() + 1) : region.label);
        if (region.k || region.b || region.c || region.f || region.value) continue;
        if (!region.capacity)
            throw InputError(labels_.back() + ": the region sets nothing; give it k, b, c, f, a capacity or a value");
        if (!problem.time) (*met_)[labels_.size() - 1] = true;  // Nothing will look for it.
    }
    const auto named = [&](const Coefficient& part, std::string_view what, std::size_t r) {
        return part.label().empty() ? part.labelled(fmt::format("{} of {}", what, labels_[r])) : part;
    };
    std::vector<Coefficient> conditions;
    for (std::size_t r = 0; r < regions.size(); ++r) {
        conditions.push_back(watched(named(regions[r].where, "the condition", r), {met_, &(*met_)[r]}));
        if (!regions[r].value) continue;
        problem.regions.push_back({.where = conditions[r],
                                   .label = labels_[r],
                                   .value = named(*regions[r].value, "the value", r),
                                   .name = regions[r].name});
    }
    const auto fold = [&](Coefficient& coefficient, std::string_view name, const auto& in_region) {
        std::vector<features::Piece> pieces;
        for (std::size_t r = 0; r < regions.size(); ++r) {
            if (const Coefficient* value = in_region(regions[r]))
                pieces.push_back({conditions[r], named(*value, name, r)});
        }
        coefficient = features::piecewise(std::move(pieces), coefficient, name == "k");
    };
    Equation& equation = problem.equation;
    for (int axis = 0; axis < dimension; ++axis)
        fold(equation.b[axis], "b", [&](const Region& r) { return r.b ? &(*r.b)[axis] : nullptr; });
    const Conductivity elsewhere = equation.k;
    for (int axis = 0; axis < max_axes; ++axis) {
        const auto is_as_along_x = [&](const Conductivity& k) { return k[axis].same_as(k.x); };
        if (axis > 0 && is_as_along_x(elsewhere) &&
            std::ranges::all_of(regions, [&](const Region& r) { return !r.k || is_as_along_x(*r.k); })) {
            equation.k[axis] = equation.k.x;
        } else {
            fold(equation.k[axis], "k", [&](const Region& r) { return r.k ? &(*r.k)[axis] : nullptr; });
        }
    }
    fold(equation.c, "c", [](const Region& r) { return r.c ? &*r.c : nullptr; });
    fold(equation.f, "f", [](const Region& r) { return r.f ? &*r.f : nullptr; });
    fold(equation.capacity, "the capacity", [](const Region& r) { return r.capacity ? &*r.capacity : nullptr; });
}

std::vector<std::string> Regions::warnings(const Communicator& communicator) const {
    std::vector<std::int64_t> met(met_->begin(), met_->end());
    communicator.transport().sum(met);
    std::vector<std::string> result;
    for (std::size_t r = 0; r < met.size(); ++r) {
        if (met[r] == 0)
            result.push_back(labels_[r] +
                             ": this region matches nothing; it lies outside the domain, or is too thin to be found");
    }
    return result;
}

}  // namespace lumr
