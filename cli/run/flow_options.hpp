// The solver of a flow's linear systems, as the command line chooses it.
#pragma once

#include <vector>

#include <lumr/io/problem_file.hpp>

namespace lumr::cli {

/// These keys of [solver], over the papers' defaults: ILU(0) in the subdomains, under GMRES(60) or GMRESR, to 1e-6.
/// The threads are settled too, for a flow with this many unknowns. Throws `InputError` for a method that cannot serve.
Options flow_options(const std::vector<Override>& overrides, double unknowns);

}  // namespace lumr::cli
