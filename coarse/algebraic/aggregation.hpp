// Coarse spaces that need only a matrix: each coarse unknown stands for an aggregate of fine ones.
#pragma once

#include <lumr/coarse/algebraic/coarse_space.hpp>
#include <lumr/interface/spread/split_matrix.hpp>

namespace lumr {

/// Each of this rank's subdomains cut by METIS into at most `each` aggregates of whole nodes, which are numbered
/// subdomain by subdomain.
Subdomains aggregates_of(const SplitMatrix& matrix, int each);

/// For each aggregate and each component of a node, the function that is 1 there.
CoarseSpace constants_on(const Subdomains& aggregates, const Split& split);

}  // namespace lumr
