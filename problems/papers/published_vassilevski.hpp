// The iteration counts of Vassilevski, Numer. Linear Algebra Appl. 11 (2004), for comparison only.
#pragma once

#include <array>

namespace lumr::vassilevski {

/// Two subdomains of an unstructured mesh of the cube, refined 0 to 3 times.
struct TableIRow {
    int elements;
    int additive;  ///< B1.
    double additive_condition;
    int hybrid;  ///< B.
    double hybrid_condition;
};
inline constexpr std::array table_i{TableIRow{1744, 12, 4.6, 5, 1.2}, TableIRow{13'952, 19, 10.2, 7, 2},
                                    TableIRow{111'616, 29, 23.7, 11, 4}, TableIRow{892'928, 44, 52.5, 17, 8.5}};

struct TableIIRow {
    std::array<int, 3> boxes;
    std::array<int, 2> additive;  ///< B1, for cases 1 and 2.
    std::array<int, 2> hybrid;    ///< B.
};
inline constexpr std::array table_ii{TableIIRow{{4, 4, 4}, {54, 90}, {19, 18}},
                                     TableIIRow{{6, 6, 6}, {88, 182}, {17, 18}},
                                     TableIIRow{{16, 1, 1}, {76, 170}, {30, 53}}};

struct TableIIIRow {
    std::array<int, 3> boxes;
    std::array<int, 3> hybrid;  ///< For cases 1 to 3.
};
inline constexpr std::array table_iii{TableIIIRow{{2, 1, 1}, {14, 12, 13}}, TableIIIRow{{2, 2, 1}, {14, 12, 14}},
                                      TableIIIRow{{2, 2, 2}, {14, 13, 13}}};

/// Four subdomains of adapted meshes of the notched cube, with four sweeps of BSOR and one V-cycle of AMG.
struct TableIVRow {
    int elements;
    int hybrid;
};
inline constexpr std::array table_iv{TableIVRow{9452, 8},    TableIVRow{19'802, 11}, TableIVRow{28'754, 12},
                                     TableIVRow{36'810, 13}, TableIVRow{52'893, 14}, TableIVRow{101'344, 17},
                                     TableIVRow{164'184, 20}};

}  // namespace lumr::vassilevski
