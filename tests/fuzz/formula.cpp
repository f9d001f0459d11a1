// Formulas, with a definition and a field in scope.
#include <lumr/io/formula/formula.hpp>

#include <array>
#include <cmath>

#include <lumr/io/files/text_file.hpp>

#include "fuzz/fuzzer.hpp"

void lumr::test::fuzz(std::string_view bytes) {
    const FormulaScope scope({{"d", {"x * y + 1"}}}, {{"k", Coefficient([](double x, double y) { return x - y; })}});
    const Coefficient formula = scope.compile({decode_text(bytes, "formula")});
    constexpr std::array x{0.25, 1.0, 3.0};
    constexpr std::array y{0.5, 1.0, 0.125};
    std::array<double, x.size()> values{};
    formula.evaluate(x, y, values);
    for (std::size_t p = 0; p < values.size(); ++p) {
        require(std::isfinite(values[p]), "values are finite");
        require(values[p] == formula(x[p], y[p]), "a value does not depend on the points beside it");
    }
}
