#include <lumr/problems/published.hpp>

#include <array>
#include <string>

namespace lumr {
namespace {

constexpr int none = 0;

/// The iterations of problems 1 to 12 on t x t tiles of m x m cells.
struct Row {
    int t;
    int m;
    std::array<int, 12> iterations;
};

// clang-format off
constexpr std::array<Row, 9> rows{{
    // Table 1, and Table 9 for problem 11
    { 1, 128, { 1,  4,  1,  2,  1,  5,  1, none, none, none, none, none}},
    { 2,  64, { 7, 15, 13, 22, 22, 20, 20,   12,   11,    4, none, none}},
    { 4,  32, {11, 24, 18, 28, 37, 35, 35,   17,   16,   12, none, none}},
    { 8,  16, {13, 23, 24, 30, 39, 32, 32,   23,   22,   18,   14, none}},
    {16,   8, {10, 17, 22, 27, 31, 25, 23,   16,   19,   16,   12, none}},
    {32,   4, { 7, 13, 16, 20, 24, 17, 15,   11,   12,   10,   10, none}},
    // Table 10
    {10,  16, {none, none, none, none, none, none, none, none, none, none, none, 99}},
    {20,   8, {none, none, none, none, none, none, none, none, none, none, none, 82}},
    {40,   4, {none, none, none, none, none, none, none, none, none, none, none, 70}},
}};
// clang-format on

bool are_the_papers(const Options& options) {
    return options.method == Method::gropp_keyes && options.scheme.value_or(Scheme::phantom) == Scheme::phantom &&
           options.convection.value_or(Convection::upwind) == Convection::upwind &&
           options.tolerance == published_tolerance && options.restart == 0;
}

}  // namespace

std::optional<int> published_iterations(std::string_view problem, const Tessellation& tessellation,
                                        const Options& options) {
    if (!are_the_papers(options) || tessellation.finest_level() > 0) return std::nullopt;
    const Counts tiles(tessellation.columns(), tessellation.rows());
    for (const auto& [t, m, iterations] : rows) {
        if (tiles != Counts(t) || tessellation.cells() != Counts(m)) continue;
        for (std::size_t p = 0; p < iterations.size(); ++p) {
            if (problem == "gk" + std::to_string(p + 1) && iterations[p] != none) return iterations[p];
        }
    }
    return std::nullopt;
}

}  // namespace lumr
