#include <lumr/tiles/coefficient.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <vector>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {

Position PointArrays::operator[](std::size_t p) const {
    Position point{};
    for (int axis = 0; axis < dimension(); ++axis) point[axis] = along[axis][p];
    return point;
}

PointArrays PointArrays::part(std::size_t first, std::size_t count) const {
    PointArrays result;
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

void Coefficient::evaluate(const PointArrays& points, Values values) const {
    if (function_) {
        const std::vector<double> zeros(axes_read_ > points.dimension() ? values.size() : 0);
        PointArrays padded = points;
        for (int axis = points.dimension(); axis < axes_read_; ++axis) padded.along[axis] = zeros;
        (*function_)(padded, values);
    } else {
        std::ranges::fill(values, constant_);
    }
    // Zero unless some value is not finite; this loop is several times faster than the search.
    double probe = 0;
#pragma omp simd reduction(+ : probe)
    for (std::size_t p = 0; p < values.size(); ++p) probe += 0 * values[p];
    if (probe == 0) return;
    const auto bad = std::ranges::find_if_not(values, [](double value) { return std::isfinite(value); });
    if (bad != values.end()) {
        const auto p = bad - values.begin();
        throw InputError(fmt::format(
            "{} is {} at {}; it must be finite wherever it is used", label_.empty() ? "a coefficient" : label_,
            std::isnan(*bad) ? "not a number (NaN)" : "infinite", in_words(points[p], points.dimension())));
    }
}

double Coefficient::at(const Position& point, int dimension) const {
    if (!function_ && std::isfinite(constant_)) return constant_;
    PointArrays one;
    for (int axis = 0; axis < dimension; ++axis) one.along[axis] = {&point[axis], 1};
    double value = 0;
    evaluate(one, {&value, 1});
    return value;
}

}  // namespace lumr
