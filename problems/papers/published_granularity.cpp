// Tables 1 to 3, 9 and 10 of Gropp & Keyes (1989): t x t tiles of m x m cells.
#include <fmt/format.h>

#include <lumr/problems/papers/published_tables.hpp>

namespace lumr::gropp_keyes_1989 {
namespace {

struct GridRow {
    int t;
    int m;
    Values values;
};

PublishedTable by_problem(const char* title, Quantity quantity, const std::vector<GridRow>& rows) {
    PublishedTable table{title, "t, m"};
    for (const auto& [t, m, values] : rows) {
        add_problems(table, fmt::format("{}, {}", t, m), quantity, {.tiles = t, .cells = m}, values);
    }
    return table;
}

struct DomainRow {
    int t;
    int m;
    double iterations;
    double seconds;
};

PublishedTable one_domain(const char* title, int problem, double unknowns, const std::vector<DomainRow>& rows) {
    PublishedTable table{title, "t, m"};
    for (const auto& [t, m, iterations, seconds] : rows) {
        const std::string row = fmt::format("{}, {}", t, m);
        const Experiment run{.problem = problem, .tiles = t, .cells = m};
        table.figures.push_back({row, "N", Quantity::unknowns, run, unknowns});
        table.figures.push_back({row, "I", Quantity::iterations, run, iterations});
        table.figures.push_back({row, "T", Quantity::seconds, run, seconds});
    }
    return table;
}

}  // namespace

// clang-format off
// The paper's rows t = 64 and 128 are no experiments, and the L-shaped domains have no single tile.
PublishedTable table_1() {
    return by_problem("Iterations against the number of tiles, at h = 1/128", Quantity::iterations, {
        { 1, 128, { 1,  4,  1,  2,  1,  5,  1}},
        { 2,  64, { 7, 15, 13, 22, 22, 20, 20, 12, 11,  4}},
        { 4,  32, {11, 24, 18, 28, 37, 35, 35, 17, 16, 12}},
        { 8,  16, {13, 23, 24, 30, 39, 32, 32, 23, 22, 18}},
        {16,   8, {10, 17, 22, 27, 31, 25, 23, 16, 19, 16}},
        {32,   4, { 7, 13, 16, 20, 24, 17, 15, 11, 12, 10}},
    });
}

PublishedTable table_2() {
    return by_problem("Seconds against the number of tiles, at h = 1/128", Quantity::seconds, {
        { 1, 128, {416, 419, 416, 418, 424, 432, 425}},
        { 2,  64, {108, 115, 113, 121, 121, 119, 117, 84, 85, 81}},
        { 4,  32, { 30,  38,  34,  41,  48,  46,  45, 25, 25, 23}},
        { 8,  16, { 12,  19,  20,  25,  34,  27,  25, 14, 14, 12}},
        {16,   8, {  7,  13,  23,  23,  42,  27,  23,  9, 14, 12}},
        {32,   4, { 17,  32,  41,  55,  70,  47,  35, 36, 21, 17}},
    });
}

PublishedTable table_3() {
    return by_problem("Iterations against the number of tiles, at 8 cells a tile", Quantity::iterations, {
        { 2, 8, { 6, 10, 10, 12, 12, 15, 10,  6,  5,  3}},
        { 4, 8, {11, 19, 16, 17, 24, 31, 21, 12, 11, 11}},
        { 8, 8, {12, 20, 22, 25, 29, 28, 23, 17, 14, 16}},
        {16, 8, {10, 17, 22, 27, 31, 25, 23, 16, 13, 16}},
    });
}

PublishedTable table_9() {
    return one_domain("Problem 11, the T-shaped domain: unknowns N, iterations I, seconds T", 11, 12546, {
        { 8, 16, 14,  8.8},
        {16,  8, 12,  6.9},
        {32,  4, 10, 16.8},
    });
}

PublishedTable table_10() {
    return one_domain("Problem 12, the domain with two holes: unknowns N, iterations I, seconds T", 12, 24001, {
        {10, 16, 99,  176},
        {20,  8, 82,  239},
        {40,  4, 70, 1124},
    });
}
// clang-format on

}  // namespace lumr::gropp_keyes_1989
