// The figures that Gropp & Keyes (1989) published. They are for comparison only: no solver sees them.
#pragma once

#include <optional>
#include <string_view>

#include <lumr/problems/papers/experiment.hpp>
#include <lumr/solvers/options.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

inline constexpr int published_table_count = 16;

/// Throws `InputError` if the paper has no table of that number.
PublishedTable published_table(int number);

/// The count of Table 1, 9 or 10 for a built-in problem, if the paper ran it on this grid with these options.
std::optional<int> published_iterations(std::string_view problem, const Tessellation& tessellation,
                                        const Options& options);

}  // namespace lumr
