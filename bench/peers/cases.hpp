// The benchmark's five problems on the unit square, and three on the unit cube, all with u = 0 on the boundary, and
// what the peers are told of them.
#pragma once

#include <array>
#include <vector>

#include <lumr/core/names.hpp>
#include <lumr/io/problem_file.hpp>

#include "tuning.hpp"

namespace lumr::peers {

/// After the five come `poisson` and `variable` again: with a random load, and with a loose tolerance.
enum class Case {
    poisson,
    variable,
    aniso,
    convection,
    jumps,
    poisson_random,
    variable_random,
    poisson_loose,
    variable_loose
};

inline constexpr std::array cases_on_cube{Case::poisson, Case::variable, Case::jumps};

/// Which of the five has the same matrix.
constexpr Case basis_of(Case which) {
    if (which == Case::poisson_random || which == Case::poisson_loose) return Case::poisson;
    return which == Case::variable_random || which == Case::variable_loose ? Case::variable : which;
}

/// Below which a case is not solved, whatever is asked.
constexpr double least_tolerance(Case which) {
    return which == Case::poisson_loose || which == Case::variable_loose ? 1e-4 : 0;
}

/// A square or a cube with `tiles` tiles along each side, which have `cells` cells along each at level 0.
struct Layout {
    int tiles = 64;
    int cells = 16;
    bool refined = false;  ///< Levels 0 to 2, with four times the unknowns of level 0; `tiles` is a multiple of 4.
    int dimension = 2;
};

/// Parsed from the text of a problem file, so that a solve pays for its formulas as a user's would.
[[nodiscard]] ProblemFile problem_of(Case which, Layout layout);

/// The fastest settings of PFMG known for the case on 1024^2 or 128^3 cells. Where there are several, they are so close
/// that the machine decides. `lumr-bench --tune` tries to beat them.
[[nodiscard]] std::vector<Tuning> best_tunings(Case which, int dimension);

constexpr bool is_symmetric(Case which) {
    return which != Case::convection;
}

constexpr bool is_separable(Case which) {
    return basis_of(which) == Case::poisson || which == Case::aniso;
}

}  // namespace lumr::peers

template <>
struct lumr::Names<lumr::peers::Case> {
    static constexpr std::array all{"poisson",        "variable",        "aniso",         "convection",    "jumps",
                                    "poisson-random", "variable-random", "poisson-loose", "variable-loose"};
};
