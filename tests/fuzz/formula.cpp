// Formulas in x, y, t and u, with a definition and a field in scope.
#include <lumr/io/formula/formula.hpp>

#include <array>
#include <cmath>

#include <lumr/io/files/text_file.hpp>
#include <lumr/tiles/features/bounds.hpp>

#include "fuzz/fuzzer.hpp"

namespace lumr::test {
namespace {

void check_bounds(const Coefficient& formula) {
    const features::Box space{.dimension = 2, .along = {{{0, 4}, {0, 2}}}, .slack = {1e-15, 1e-15}, .t = 0.5, .u = 2};
    const features::Box stretch{.dimension = 1, .along = {{{0, 3}}}, .slack = {1e-15}, .u = {-1, 2}, .space = &space};
    for (const features::Box& box : {space, stretch}) {
        const auto bounds = bounds_of(formula, box);
        require(bounds.value.low <= bounds.value.high, "bounds are numbers, and in order");
    }
    require((bounds_of(formula, stretch).jumps.axes & ~only(0)) == 0, "a stretch of time has jumps in t alone");
}

void check_values(const Coefficient& formula) {
    constexpr std::array x{0.25, 1.0, 3.0};
    constexpr std::array y{0.5, 1.0, 0.125};
    constexpr std::array u{2.0, 0.0, -0.5};
    const PointArrays points{{x, y}, 0.5, u};
    std::array<double, x.size()> values{};
    formula.evaluate_unchecked({{x, y}, 2.0, y}, values);  // What this leaves in the evaluator must not be used.
    formula.evaluate(points, values);
    for (std::size_t p = 0; p < values.size(); ++p) {
        require(std::isfinite(values[p]), "values are finite");
        double alone = 0;
        formula.evaluate(points.part(p, 1), {&alone, 1});
        require(values[p] == alone, "a value depends neither on the points beside it nor on the last t and u");
    }
}

}  // namespace

void fuzz(std::string_view bytes) {
    const FormulaScope scope({{"d", {"x * y + 1"}}}, {{"k", Coefficient([](double x, double y) { return x - y; })}});
    const Coefficient formula = scope.compile({decode_text(bytes, "formula")});
    if (features::has_bounds(formula)) check_bounds(formula);
    check_values(formula.slope());
    check_values(formula);
}

}  // namespace lumr::test
