#include <lumr/tiles/varying.hpp>

#include <vector>

#include <lumr/tiles/features/bounds.hpp>

namespace lumr {
namespace {

/// `function(point, t, u)` gets 0 for what it does not read.
template <class Function>
Coefficient point_by_point(Reads reads, Function function) {
    const auto values = [reads, function = std::move(function)](const PointArrays& at, Coefficient::Values found) {
        for (std::size_t p = 0; p < found.size(); ++p)
            found[p] = function(at[p], at.t.value_or(0), reads.u ? at.u[p] : 0);
    };
    return Coefficient::in_any_dimension(values, reads);
}

/// `whole` with one argument settled. `values` evaluates it so, and `settle` puts that argument in a box.
Coefficient settled(const Coefficient& whole, Reads rest, const Coefficient::InAnyDimension& values,
                    const std::function<void(features::Box&)>& settle) {
    if (!rest.position && !rest.t && !rest.u) {
        const double anywhere = 0;
        double value = 0;
        values({{std::span(&anywhere, 1)}}, {&value, 1});
        return Coefficient(value).labelled(whole.label());
    }
    Coefficient result = Coefficient::in_any_dimension(values, rest).labelled(whole.label());
    if (!features::has_bounds(whole)) return result;
    return features::with_bounds(result, [whole, settle](features::Box box) {
        settle(box);
        return features::bounds_of(whole, box);
    });
}

Coefficient values_at_time(const Coefficient& coefficient, double t) {
    Reads rest = coefficient.reads();
    rest.t = false;
    const auto values = [coefficient, t](PointArrays points, Coefficient::Values found) {
        points.t = t;
        coefficient.evaluate_unchecked(points, found);
    };
    return settled(coefficient, rest, values, [t](features::Box& box) { box.t = t; });
}

}  // namespace

Coefficient in_time(std::function<double(double)> function) {
    return point_by_point({.position = false, .t = true}, [f = std::move(function)](const Position& /*point*/, double t,
                                                                                    double /*u*/) { return f(t); });
}

Coefficient in_time(std::function<double(const Position&, double)> function) {
    return point_by_point(
        {.t = true}, [f = std::move(function)](const Position& point, double t, double /*u*/) { return f(point, t); });
}

Coefficient of_u(std::function<double(double)> function) {
    return point_by_point(
        {.position = false, .u = true},
        [f = std::move(function)](const Position& /*point*/, double /*t*/, double u) { return f(u); });
}

Coefficient of_u(std::function<double(const Position&, double)> function) {
    return point_by_point(
        {.u = true}, [f = std::move(function)](const Position& point, double /*t*/, double u) { return f(point, u); });
}

Coefficient of_time_and_u(std::function<double(const Position&, double, double)> function) {
    return point_by_point({.t = true, .u = true}, std::move(function));
}

Coefficient at_time(const Coefficient& coefficient, double t) {
    if (!coefficient.reads().t) return coefficient;
    const Coefficient frozen = values_at_time(coefficient, t);
    return frozen.reads().u ? frozen.with_slope(values_at_time(coefficient.slope(), t)) : frozen;
}

Coefficient at_u(const Coefficient& coefficient, double u) {
    Reads rest = coefficient.reads();
    if (!std::exchange(rest.u, false)) return coefficient;
    const auto values = [coefficient, u](PointArrays points, Coefficient::Values found) {
        const std::vector<double> everywhere(found.size(), u);
        points.u = everywhere;
        coefficient.evaluate_unchecked(points, found);
    };
    return settled(coefficient, rest, values, [u](features::Box& box) { box.u = u; });
}

}  // namespace lumr
