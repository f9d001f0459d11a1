// What is certain of a function on a box: the range of its values and of its slopes, and where it may jump. Bounds may
// be too wide, but never too narrow, so what they do not show is not there.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

#include <lumr/tiles/coefficient.hpp>
#include <lumr/tiles/features/box.hpp>

namespace lumr::features {

struct Jumps {
    Axes axes = 0;  ///< Those along which a line may cross one.
    /// Along each of these: where all such crossings lie, and a plane across it that is known to be a jump.
    std::array<Interval, max_axes> zone = {};
    std::array<std::optional<double>, max_axes> plane = {};
    /// 1 for a single plane, less for a single curved surface, and 0 if a line along `steepest` may cross twice.
    double flatness = 0;
    int steepest = 0;
    std::string_view source = {};  ///< The label of the coefficient or the condition that has them.

    void include(const Jumps& other);
};

/// Where a function is NaN, as a root is of what is negative. That is no value, but a comparison makes one of it.
struct Gap {
    enum class Extent : std::uint8_t { none, some, all };
    Extent extent = Extent::none;
    Axes axes = 0;  ///< Those along which a line may cross its edge.

    void include(const Gap& other) { *this = {std::max(extent, other.extent), axes | other.axes}; }
};

struct Bounds {
    Interval value = {};
    std::array<Interval, max_axes> slope = {};  ///< Between the jumps.
    Jumps jumps = {};
    Gap gap = {};

    [[nodiscard]] bool is_level() const { return slope[0].is_zero() && slope[1].is_zero() && slope[2].is_zero(); }
};

Bounds coordinate(const Box& box, int axis);
Bounds time_on(const Box& box);

/// The chain rule: of a continuous function of `a`, or of `a` and `b`, from its values and its derivatives.
Bounds chained(const Interval& value, const Bounds& a, const Interval& by_a);
Bounds chained(const Interval& value, const Bounds& a, const Interval& by_a, const Bounds& b, const Interval& by_b);

Bounds sum(const Bounds& a, const Bounds& b);
Bounds difference(const Bounds& a, const Bounds& b);
Bounds product(const Bounds& a, const Bounds& b);
Bounds quotient(const Bounds& a, const Bounds& b);

/// The jumps of a function that steps where `level` is zero.
Jumps jumps_at_zero(const Bounds& level, const Box& box);
/// Where `a` lies outside a function's domain.
Gap gap_outside(const Interval& domain, const Bounds& a);
/// Of a function that is `elsewhere` but for a gap, where it is `filling`.
Bounds filled(const Bounds& elsewhere, const Gap& gap, double filling, const Box& box);
/// Of 1 where `a` is not zero, and 0 where it is.
Bounds truth(const Bounds& a, const Box& box);
/// Of `a` in some places and `b` in the others, as a `condition` decides that is true in parts of the box only.
Bounds either(const Bounds& condition, const Bounds& a, const Bounds& b);

/// What a coefficient carries if it has bounds. Several threads call it at once.
struct Bounder {
    std::function<Bounds(const Box&)> on;
};

Coefficient with_bounds(const Coefficient& coefficient, std::function<Bounds(const Box&)> bounds);
/// Numbers and formulas have them; a caller's own function has none.
bool has_bounds(const Coefficient& coefficient);
Bounds bounds_of(const Coefficient& coefficient, const Box& box);

}  // namespace lumr::features
