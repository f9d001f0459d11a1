// Formulas, with a definition and a field in scope.
#include <lumr/io/formula/formula.hpp>

#include <array>
#include <cmath>

#include <lumr/io/files/text_file.hpp>
#include <lumr/tiles/features/bounds.hpp>

#include "fuzz/fuzzer.hpp"

void lumr::test::fuzz(std::string_view bytes) {
    const FormulaScope scope({{"d", {"x * y + 1"}}}, {{"k", Coefficient([](double x, double y) { return x - y; })}});
    const Coefficient formula = scope.compile({decode_text(bytes, "formula")});
    if (features::has_bounds(formula)) {
        const auto bounds = bounds_of(formula, features::Box{2, {{{0, 4}, {0, 2}}}, {1e-15, 1e-15}});
        require(bounds.value.low <= bounds.value.high, "bounds are numbers, and in order");
    }
    constexpr std::array x{0.25, 1.0, 3.0};
    constexpr std::array y{0.5, 1.0, 0.125};
    std::array<double, x.size()> values{};
    formula.evaluate(x, y, values);
    for (std::size_t p = 0; p < values.size(); ++p) {
        require(std::isfinite(values[p]), "values are finite");
        require(values[p] == formula(x[p], y[p]), "a value does not depend on the points beside it");
    }
}
