// The model problem of Formaggia, Sala and Saleri, and of Sala: Poisson's equation by linear finite elements.
#pragma once

#include <vector>

#include <lumr/core/subdomains.hpp>

namespace lumr {

/// `SimplexDiffusion` with its defaults, but for the pattern and the load.
struct SimplexPoisson {
    /// With `side` unknowns along each of 2 or 3 axes; throws `InputError` otherwise.
    SimplexPoisson(int dimensions, int side);

    /// The values are those of 5 or 7 points. The pattern is the mesh's, of 7 or 15, which matters to ILU.
    SparseMatrix matrix;
    std::vector<Subdomains::Place> points;
    std::vector<double> load;  ///< Random in [0, 1), and the same everywhere and every time.
};

}  // namespace lumr
