// Tables 11 to 16 of Gropp & Keyes (1989): other preconditioners at h = 1/128, under restarted GMRES.
#include <fmt/format.h>
#include <span>

#include <lumr/problems/papers/published_tables.hpp>

namespace lumr::gropp_keyes_1989 {
namespace {

constexpr double dash = unconverged;
constexpr int restart = 100;

struct Variant {
    const char* name;
    Experiment run;
};

constexpr std::array<Variant, 6> blocks{{
    {"exact, tangential", {}},
    {"exact, probe", {.interface = InterfaceSolver::probe}},
    {"exact, truncated", {.interface = InterfaceSolver::truncated}},
    {"ILU(0), tangential", {.interior = InteriorSolver::ilu}},
    {"ILU(1), tangential", {.interior = InteriorSolver::ilu, .fill = 1}},
    {"MILU(0), tangential", {.interior = InteriorSolver::milu}},
}};

constexpr std::array<Variant, 3> methods{{
    {"global MILU(0)", {.method = Method::milu}},
    {"global ILU(1)", {.method = Method::ilu, .fill = 1}},
    {"tiles, exact", {}},
}};

PublishedTable by_variant(PublishedTable table, Quantity quantity, std::span<const Variant> variants,
                          const std::vector<Values>& rows) {
    for (std::size_t v = 0; v < variants.size(); ++v) {
        Experiment run = variants[v].run;
        run.restart = restart;
        add_problems(table, variants[v].name, quantity, run, rows.at(v));
    }
    return table;
}

struct StripRow {
    Counts tiles;
    Values tangential;
    Values probe;
};

PublishedTable by_orientation(const char* title, Quantity quantity, const std::vector<StripRow>& rows) {
    PublishedTable table{title, "tiles"};
    for (const auto& [tiles, tangential, probe] : rows) {
        const std::string row = fmt::format("{}x{}", tiles.x, tiles.y);
        Experiment run{.tiles = tiles, .cells = {128 / tiles.x, 128 / tiles.y}, .restart = restart};
        add_problems(table, row, quantity, run, tangential, "tang. ");
        run.interface = InterfaceSolver::probe;
        add_problems(table, row, quantity, run, probe, "probe ");
    }
    return table;
}

}  // namespace

// clang-format off
PublishedTable table_11() {
    return by_variant({"Iterations by the blocks of the preconditioner", "interior, interface"},
                      Quantity::iterations, blocks, {
        {  13,   23,   24,   30,   39,   32,   32,   23,   22,  18},
        {  78,   90,   92,   85,   93,  293,   86,   55,   55,  45},
        {  92,  165,  171,   96,  157, dash,  136,   66,   66,  50},
        {dash, dash, dash, dash, dash, dash, dash, dash, dash, 243},
        {dash, dash, dash, dash, dash, dash, dash,  290,  287, 153},
        {  38, dash,   61, dash,   63, dash,   72,   42,   42,  41},
    });
}

PublishedTable table_12() {
    return by_variant({"Seconds by the blocks of the preconditioner", "interior, interface"},
                      Quantity::seconds, blocks, {
        {  11,   17,   18,   22,   30,   24,   24,   13,   12,  10},
        {  77,   96,   99,   87,  101,  317,   89,   35,   35,  26},
        {  98,  166,  174,  105,  156, dash,  135,   45,   45,  30},
        {dash, dash, dash, dash, dash, dash, dash, dash, dash, 178},
        {dash, dash, dash, dash, dash, dash, dash,  224,  220, 107},
        {  23, dash,   47, dash,   49, dash,   62,   20,   20,  19},
    });
}

PublishedTable table_13() {
    return by_orientation("Iterations on strips and boxes, by the interface solver", Quantity::iterations, {
        {{ 1,  1}, { 1,  4,  1,  2}, {  1,    4,    1,    2}},
        {{ 1,  2}, { 6, 10,  4,  3}, { 10,   10,    9,   17}},
        {{ 2,  1}, { 6, 12, 10,  7}, { 10,   11,   10,   16}},
        {{ 2,  2}, { 7, 15, 13, 22}, { 14,   17,   17,   22}},
        {{ 1,  4}, { 8, 14,  6,  5}, { 12,   13,    9,   18}},
        {{ 4,  1}, { 8, 17, 16,  8}, { 12,   12,   18,   15}},
        {{ 4,  4}, {11, 24, 18, 28}, { 30,   35,   38,   38}},
        {{ 1,  8}, {12, 20,  8,  9}, { 16,   20,   11,   21}},
        {{ 8,  1}, {12, 24, 28,  8}, { 16,   19,   30,   16}},
        {{ 8,  8}, {13, 23, 24, 30}, { 78,   90,   92,   85}},
        {{ 1, 16}, {20, 34, 12, 17}, { 25,   34,   17,   32}},
        {{16,  1}, {20, 43, 52,  8}, { 25,   31,   51,   21}},
        {{16, 16}, {10, 17, 22, 27}, {456, dash, dash, dash}},
    });
}

PublishedTable table_14() {
    return by_orientation("Seconds on strips and boxes, by the interface solver", Quantity::seconds, {
        {{ 1,  1}, {416, 419, 416, 418}, {416,  419,  416,  418}},
        {{ 1,  2}, {107, 109, 105, 105}, {109,  109,  109,  114}},
        {{ 2,  1}, {107, 111, 109, 108}, {109,  110,  109,  113}},
        {{ 2,  2}, {108, 115, 113, 121}, {111,  113,  112,  116}},
        {{ 1,  4}, { 28,  31,  28,  27}, { 30,   30,   29,   33}},
        {{ 4,  1}, { 28,  33,  32,  28}, { 30,   30,   33,   31}},
        {{ 4,  4}, { 30,  38,  34,  41}, { 40,   44,   47,   47}},
        {{ 1,  8}, { 10,  14,   9,   9}, { 12,   14,   10,   15}},
        {{ 8,  1}, { 10,  16,  20,   9}, { 12,   14,   20,   12}},
        {{ 8,  8}, { 12,  19,  20,  25}, { 76,   94,   98,   86}},
        {{ 1, 16}, { 11,  23,   7,   9}, { 15,   23,    9,   20}},
        {{16,  1}, { 11,  32,  44,   5}, { 15,   20,   41,   12}},
        {{16, 16}, {  7,  13,  23,  23}, {773, dash, dash, dash}},
    });
}

PublishedTable table_15() {
    return by_variant({"Iterations with and without decomposition", "method"}, Quantity::iterations, methods, {
        {22, dash, 19, dash, 39, dash, 39},
        {45,   71, 61,   67, 59, dash, 56},
        {13,   23, 24,   30, 39,   32, 32},
    });
}

PublishedTable table_16() {
    return by_variant({"Seconds with and without decomposition", "method"}, Quantity::seconds, methods, {
        { 8, dash,  6, dash, 16, dash, 16},
        {19,   37, 30,   34, 28, dash, 26},
        {12,   19, 20,   25, 34,   27, 25},
    });
}
// clang-format on

}  // namespace lumr::gropp_keyes_1989
