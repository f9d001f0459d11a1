// Coarse spaces that need only a matrix: each coarse unknown stands for an aggregate of fine ones.
#pragma once

#include <lumr/coarse/algebraic/coarse_space.hpp>
#include <lumr/core/subdomains.hpp>

namespace lumr {

/// Each subdomain cut by METIS into at most `each` aggregates, which are numbered subdomain by subdomain.
Subdomains aggregates_of(const SparseMatrix& matrix, const Subdomains& subdomains, int each);

/// The functions that are constant on each aggregate.
CoarseSpace constants_on(const Subdomains& aggregates);

}  // namespace lumr
