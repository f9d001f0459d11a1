// The choices of the algebraic methods: schwarz, acm1, acm2, asc, hybrid and balancing.
#pragma once

#include <array>

#include <lumr/core/names.hpp>

namespace lumr {

/// How the subdomains' corrections are put together.
enum class Combination {
    additive,
    restricted,  ///< Each subdomain keeps its correction outside the overlap only.
    multiplicative
};

template <>
struct Names<Combination> {
    static constexpr std::array all{"additive", "restricted", "multiplicative"};
};

/// Which unknowns make the interface of a Schur complement system.
enum class Orientation {
    element,  ///< One layer between subdomains, which they share.
    vertex    ///< On each side of a cut, the unknowns that are coupled across it.
};

template <>
struct Names<Orientation> {
    static constexpr std::array all{"element", "vertex"};
};

/// The Krylov method around a preconditioner that varies.
enum class Outer { gmresr, fgmres };

template <>
struct Names<Outer> {
    static constexpr std::array all{"gmresr", "fgmres"};
};

/// Subdomains are solved by `Options::interior` and `Options::fill`.
struct SubdomainOptions {
    int parts = 0;    ///< Subdomains by METIS; 0 for the tiles of a problem, or for a number that suits a matrix.
    int overlap = 1;  ///< Layers added to each subdomain.
    Combination combination = Combination::restricted;
    bool coarse_grid = false;  ///< `schwarz` adds the classical coarse grid, which needs the unknowns' places.
    int aggregates = 1;        ///< For each subdomain, in `acm1`, `acm2` and `hybrid`.

    Orientation orientation = Orientation::vertex;  ///< Of `asc`,
    int inner_iterations = 2;                       ///< whose L this is.
    Outer outer = Outer::gmresr;

    int stages = 3;           ///< Of `hybrid`: 2, or 3 for the symmetric form.
    int sweeps = 3;           ///< Of block SOR on its aggregated system,
    double relaxation = 1.5;  ///< with this factor.
};

}  // namespace lumr
