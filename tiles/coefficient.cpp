#include <lumr/tiles/coefficient.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <vector>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

void find_differences(const Coefficient& coefficient, PointArrays points, Coefficient::Values slopes) {
    constexpr double relative_step = 6e-6;  // The cube root of the rounding, which balances the two errors.
    const std::span<const double> u = points.u;
    double largest = 0;
    for (const double each : u) largest = std::max(largest, std::abs(each));
    const auto step_at = [&](double each) {
        return relative_step * (largest == 0 ? 1 : std::max(std::abs(each), 1e-3 * largest));
    };
    std::vector<double> moved(u.size());
    std::vector<double> below(u.size());
    points.u = moved;
    std::ranges::transform(u, moved.begin(), [&](double each) { return each - step_at(each); });
    coefficient.evaluate_unchecked(points, below);
    std::ranges::transform(u, moved.begin(), [&](double each) { return each + step_at(each); });
    coefficient.evaluate_unchecked(points, slopes);
    for (std::size_t p = 0; p < u.size(); ++p) slopes[p] = (slopes[p] - below[p]) / (2 * step_at(u[p]));
}

}  // namespace

Position PointArrays::operator[](std::size_t p) const {
    Position point{};
    for (int axis = 0; axis < dimension(); ++axis) point[axis] = along[axis][p];
    return point;
}

PointArrays PointArrays::part(std::size_t first, std::size_t count) const {
    PointArrays result{.t = t, .u = u.empty() ? u : u.subspan(first, count)};
    for (int axis = 0; axis < dimension(); ++axis) result.along[axis] = along[axis].subspan(first, count);
    return result;
}

Coefficient Coefficient::labelled(std::string label) const {
    Coefficient result = *this;
    result.label_ = std::move(label);
    return result;
}

Coefficient Coefficient::with_bounder(std::shared_ptr<const features::Bounder> bounder) const {
    Coefficient result = *this;
    result.bounder_ = std::move(bounder);
    return result;
}

Coefficient Coefficient::in_any_dimension(InAnyDimension function, Reads reads) {
    Coefficient result(1, std::move(function));
    result.reads_ = reads;
    return result;
}

Coefficient Coefficient::with_slope(Coefficient derivative) const {
    Coefficient result = *this;
    result.slope_ = std::make_shared<const Coefficient>(std::move(derivative));
    return result;
}

Coefficient Coefficient::slope() const {
    if (!reads().u) return 0.0;
    // A slope only steers Newton's method, so one that is not finite, as that of a root at 0, may as well be 0.
    const auto finite_slopes = [whole = *this](const PointArrays& points, Values slopes) {
        whole.slope_ ? whole.slope_->evaluate_unchecked(points, slopes) : find_differences(whole, points, slopes);
        std::ranges::replace_if(
            slopes, [](double slope) { return !std::isfinite(slope); }, 0.0);
    };
    return in_any_dimension(finite_slopes, reads_).labelled(label_);
}

void Coefficient::evaluate_unchecked(const PointArrays& points, Values values) const {
    if (!function_) {
        std::ranges::fill(values, constant_);
        return;
    }
    if (const bool lacks_u = reads_.u && points.u.size() != values.size(); lacks_u || (reads_.t && !points.t)) {
        throw InputError(fmt::format("{} depends on {}, which cannot stand here",
                                     label_.empty() ? "a coefficient" : label_, lacks_u ? "u" : "t"));
    }
    const std::vector<double> zeros(axes_read_ > points.dimension() ? values.size() : 0);
    PointArrays padded = points;
    for (int axis = points.dimension(); axis < axes_read_; ++axis) padded.along[axis] = zeros;
    (*function_)(padded, values);
}

void Coefficient::evaluate(const PointArrays& points, Values values) const {
    evaluate_unchecked(points, values);
    // Zero unless some value is not finite; this loop is several times faster than the search.
    double probe = 0;
#pragma omp simd reduction(+ : probe)
    for (std::size_t p = 0; p < values.size(); ++p) probe += 0 * values[p];
    if (probe == 0) return;
    const auto bad = std::ranges::find_if_not(values, [](double value) { return std::isfinite(value); });
    if (bad != values.end()) {
        const auto p = bad - values.begin();
        throw InputError(fmt::format(
            "{} is {} at {}{}; it must be finite wherever it is used", label_.empty() ? "a coefficient" : label_,
            std::isnan(*bad) ? "not a number (NaN)" : "infinite", in_words(points[p], points.dimension()),
            reads().u ? fmt::format(", where u is {:.6g}", points.u[p]) : ""));
    }
}

double Coefficient::at(const Position& point, int dimension, std::optional<double> u) const {
    if (!function_ && std::isfinite(constant_)) return constant_;
    PointArrays one;
    for (int axis = 0; axis < dimension; ++axis) one.along[axis] = {&point[axis], 1};
    if (u) one.u = {&*u, 1};
    double value = 0;
    evaluate(one, {&value, 1});
    return value;
}

}  // namespace lumr
