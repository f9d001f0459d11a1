#include <lumr/tiles/coefficient.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include <lumr/core/error.hpp>

namespace lumr {

Coefficient Coefficient::labelled(std::string label) const {
    Coefficient result = *this;
    result.label_ = std::move(label);
    return result;
}

void Coefficient::evaluate(Coordinates x, Coordinates y, Values values) const {
    if (function_) {
        (*function_)(x, y, values);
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
        throw InputError(fmt::format("{} is {} at ({:.9g}, {:.9g}); it must be finite wherever it is used",
                                     label_.empty() ? "a coefficient" : label_,
                                     std::isnan(*bad) ? "not a number (NaN)" : "infinite", x[p], y[p]));
    }
}

double Coefficient::operator()(double x, double y) const {
    double value = 0;
    evaluate({&x, 1}, {&y, 1}, {&value, 1});
    return value;
}

}  // namespace lumr
