// The two ways in which ranks can solve a coarse system, as Gropp and Keyes name them.
#pragma once

#include <array>

#include <lumr/core/names.hpp>

namespace lumr {

enum class CoarseSolve {
    automatic,   ///< By the system's size.
    redundant,   ///< What no rank can eliminate alone, every rank repeats.
    distributed  ///< The ranks factor it together, by MUMPS.
};

template <>
struct Names<CoarseSolve> {
    static constexpr std::array all{"auto", "redundant", "distributed"};
};

}  // namespace lumr
