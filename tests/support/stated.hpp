// Problems that a test states as a problem file would, but with semicolons between the lines.
#pragma once

#include <algorithm>

#include <lumr/io/problem_file.hpp>
#include <lumr/solvers/solver.hpp>

namespace lumr::test {

inline ProblemFile stated(std::string text, const std::vector<Override>& overrides = {}) {
    std::ranges::replace(text, ';', '\n');
    return parse_problem(text, "p.toml", overrides);
}

inline Solution try_stated(const std::string& text, const std::vector<Override>& overrides = {}) {
    const ProblemFile file = stated(text, overrides);
    return Solver(file.tessellation, file.problem, file.options).try_solve();
}

inline Solution solve_stated(const std::string& text, const std::vector<Override>& overrides = {}) {
    const ProblemFile file = stated(text, overrides);
    return Solver(file.tessellation, file.problem, file.options).solve();
}

/// As the error against the exact solution falls from so many cells in a tile to twice as many.
inline double order_in_space(const std::string& text, int cells) {
    const auto error = [&](int count) {
        return solve_stated(text, {{"domain.cells", std::to_string(count)}}).report().error_max.value();
    };
    return std::log2(error(cells) / error(2 * cells));
}

}  // namespace lumr::test
