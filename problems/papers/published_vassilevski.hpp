// The iteration counts of Vassilevski, Numer. Linear Algebra Appl. 11 (2004), for comparison only.
#pragma once

#include <array>

namespace lumr::vassilevski {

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

}  // namespace lumr::vassilevski
