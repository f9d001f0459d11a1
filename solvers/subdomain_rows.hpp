// A matrix given by the rows of its subdomains, so that no rank need hold all of it.
#pragma once

#include <vector>

#include <lumr/core/subdomains.hpp>

namespace lumr {

/// Over all subdomains, the unknowns are those from 0 on, each once.
struct SubdomainRows {
    std::vector<int> unknowns;  ///< Their global numbers, in any order that keeps each node's together.
    SparseMatrix rows;          ///< One for each of them, with a column for every unknown of the whole matrix.
    std::vector<Subdomains::Place> places = {};  ///< One for each too, if `coarse_grid` is to know them.
};

}  // namespace lumr
