// Iteration counts published by Formaggia, Sala and Saleri (2006) and by Sala (2002), for comparison only.
#pragma once

#include <array>

namespace lumr::formaggia {

/// The columns of both tables: M = 4, 9, 16 and 25 square subdomains. A count of 0 was not published.
inline constexpr std::array boxes_per_side{2, 3, 4, 5};
using Counts = std::array<int, 4>;

// Table 4.2.
inline constexpr Counts no_coarse_space{0, 57, 70, 76};
inline constexpr Counts coarse_grid{0, 42, 40, 39};
inline constexpr Counts acm1{0, 56, 69, 70};
inline constexpr Counts acm2{0, 51, 49, 46};

struct AscRow {
    int inner_iterations;
    int fill;
    Counts counts;
};
inline constexpr std::array<AscRow, 4> asc{
    {{2, 0, {99, 97, 97, 99}}, {4, 0, {82, 78, 75, 71}}, {2, 1, {68, 68, 70, 69}}, {2, 2, {52, 53, 56, 52}}}};

/// Table 4.4, whose row for one aggregate is `acm2` above.
struct AggregatesRow {
    int aggregates;
    Counts counts;
};
inline constexpr std::array<AggregatesRow, 4> aggregated{
    {{2, {0, 57, 54, 50}}, {4, {0, 55, 49, 46}}, {8, {0, 50, 45, 41}}, {32, {0, 50, 34, 32}}}};

}  // namespace lumr::formaggia

namespace lumr::sala {

inline constexpr std::array inner_iterations{2, 5, 10};

struct Row {
    int side;  ///< The cube root of the number of unknowns.
    int slices;
    std::array<int, 2> schwarz;  ///< sw1 and sw2.
    std::array<int, 3> asc;      ///< For each of `inner_iterations`.
};

/// Table 1, as far as 125,000 unknowns.
inline constexpr std::array<Row, 4> table_1{{{40, 4, {38, 33}, {35, 28, 24}},
                                             {50, 4, {46, 39}, {43, 36, 32}},
                                             {40, 8, {43, 35}, {32, 22, 14}},
                                             {50, 8, {51, 40}, {38, 29, 20}}}};

}  // namespace lumr::sala
