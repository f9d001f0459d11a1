// Where an error arises. It obeys A e = truncation error, so its second differences are large there, and small where it
// only spreads. For the Laplacian they go as the fourth differences of u; unlike those, they see rough coefficients.
#pragma once

#include <vector>

#include <lumr/solvers/adaptivity/tile_parts.hpp>
#include <lumr/tiles/grid_function.hpp>

namespace lumr {

/// The same on every rank.
struct ErrorSources {
    std::vector<Sources> places;  ///< In the order of `Tessellation::levels`.
    /// The largest error comes and goes within a few cells, as at a singularity or a layer that is not resolved.
    bool has_spike = false;
    /// A point in each tile that has lost a feature, of which the error may show nothing.
    std::vector<Position> unresolved = {};
};

/// `error` need only be proportional to the error, and `largest` is its largest magnitude. Every rank makes this call.
ErrorSources sources_of(const GridFunction& error, double largest);

}  // namespace lumr
