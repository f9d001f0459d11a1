#include <lumr/tiles/features/bounds.hpp>

#include <bit>

namespace lumr::features {
namespace {

/// Across one, a function that falls on both sides rises all the same.
bool has_pole(const Interval& value) {
    return value.low == -infinity && value.high == infinity;
}

}  // namespace

void Jumps::include(const Jumps& other) {
    if (other.axes == 0) return;
    if (axes == 0) {
        *this = other;
        return;
    }
    for (int axis = 0; axis < max_axes; ++axis) {
        if (!has_axis(other.axes, axis)) continue;
        zone[axis] = has_axis(axes, axis) ? hull(zone[axis], other.zone[axis]) : other.zone[axis];
        if (!plane[axis]) plane[axis] = other.plane[axis];
    }
    if (!has_axis(other.axes, steepest) && (axes & (axes - 1)) == 0) steepest = other.steepest;
    axes |= other.axes;
    flatness = 0;
}

Bounds coordinate(const Box& box, int axis) {
    if (box.space != nullptr) return {box.space->along[axis]};
    Bounds result{box.inside(axis)};
    result.slope[axis] = box.spans(axis) ? 1 : 0;
    return result;
}

Bounds time_on(const Box& box) {
    return box.space != nullptr ? Bounds{box.along[0], {1}} : Bounds{box.t};
}

Bounds chained(const Interval& value, const Bounds& a, const Interval& by_a) {
    if (value.is_point() && std::isfinite(value.low)) return {value};
    const Interval by = has_pole(value) ? everything : by_a;
    return {value, {by * a.slope[0], by * a.slope[1], by * a.slope[2]}, a.jumps};
}

Bounds chained(const Interval& value, const Bounds& a, const Interval& by_a, const Bounds& b, const Interval& by_b) {
    Bounds result = chained(value, a, by_a);
    if (value.is_point() || b.value.is_point()) return result;
    const Interval by = has_pole(value) ? everything : by_b;
    for (int axis = 0; axis < max_axes; ++axis) result.slope[axis] = result.slope[axis] + by * b.slope[axis];
    if (&a != &b) result.jumps.include(b.jumps);
    return result;
}

Bounds sum(const Bounds& a, const Bounds& b) {
    return chained(a.value + b.value, a, 1, b, 1);
}

Bounds difference(const Bounds& a, const Bounds& b) {
    return chained(a.value - b.value, a, 1, b, -1);
}

Bounds product(const Bounds& a, const Bounds& b) {
    if (&a == &b) return chained(squared(a.value), a, 2 * a.value);
    return chained(a.value * b.value, a, b.value, b, a.value);
}

Bounds quotient(const Bounds& a, const Bounds& b) {
    const Interval inverse = reciprocal(b.value);
    return chained(a.value * inverse, a, inverse, b, -(a.value * squared(inverse)));
}

Jumps jumps_at_zero(const Bounds& level, const Box& box) {
    Jumps found;
    double surest_change = 0;
    double largest_change = 0;
    for (int axis = 0; axis < box.dimension; ++axis) {
        const Interval& slope = level.slope[axis];
        if (slope.is_zero()) continue;
        found.axes |= only(axis);
        const Interval span = box.inside(axis);
        found.zone[axis] = span;
        if (slope.least() > 0 && level.jumps.axes == 0) {
            // At its least slope, a line reaches zero within these distances from the two ends.
            const Interval reach = (slope.low > 0 ? level.value : -level.value) * (1 / slope.least());
            found.zone[axis] = clipped(hull(span.high - reach.high, span.low - reach.low), span);
            if (found.zone[axis].width() <= box.slack[axis]) found.plane[axis] = found.zone[axis].middle();
        }
        surest_change = std::max(surest_change, slope.least() * span.width());
        if (const double change = slope.largest() * span.width(); change > largest_change) {
            largest_change = change;
            found.steepest = axis;
        }
    }
    if (surest_change > 0 && std::isfinite(largest_change)) found.flatness = surest_change / largest_change;
    found.include(level.jumps);
    return found;
}

Gap gap_outside(const Interval& domain, const Bounds& a) {
    if (domain.has(a.value.low) && domain.has(a.value.high)) return {};
    if (a.value.high < domain.low || a.value.low > domain.high) return {Gap::Extent::all};
    Gap gap{Gap::Extent::some, a.jumps.axes};
    for (int axis = 0; axis < max_axes; ++axis) gap.axes |= a.slope[axis].is_zero() ? 0 : only(axis);
    return gap;
}

Bounds filled(const Bounds& elsewhere, const Gap& gap, double filling, const Box& box) {
    if (gap.extent == Gap::Extent::none) return elsewhere;
    if (gap.extent == Gap::Extent::all) return {filling};
    return either({.jumps = {.axes = gap.axes, .zone = box.along, .steepest = std::countr_zero(gap.axes) % max_axes}},
                  elsewhere, {filling});
}

Bounds truth(const Bounds& a, const Box& box) {
    if (!a.value.has(0)) return {1};
    return filled(a.value.is_zero() ? Bounds{0} : Bounds{{0, 1}, {}, jumps_at_zero(a, box)}, a.gap, 1, box);
}

Bounds either(const Bounds& condition, const Bounds& a, const Bounds& b) {
    Bounds result{hull(a.value, b.value)};
    if (result.value.is_point()) return result;
    for (int axis = 0; axis < max_axes; ++axis) result.slope[axis] = hull(a.slope[axis], b.slope[axis]);
    for (const Bounds* part : {&condition, &a, &b}) result.jumps.include(part->jumps);
    return result;
}

Coefficient with_bounds(const Coefficient& coefficient, std::function<Bounds(const Box&)> bounds) {
    return coefficient.with_bounder(std::make_shared<const Bounder>(Bounder{std::move(bounds)}));
}

bool has_bounds(const Coefficient& coefficient) {
    return coefficient.constant() || coefficient.bounder() != nullptr;
}

Bounds bounds_of(const Coefficient& coefficient, const Box& box) {
    if (const auto constant = coefficient.constant()) return {*constant};
    Bounds bounds = coefficient.bounder()->on(box);
    if (bounds.jumps.source.empty()) bounds.jumps.source = coefficient.label();
    return bounds;
}

}  // namespace lumr::features
