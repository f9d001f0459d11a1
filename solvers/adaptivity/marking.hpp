// Where adaptive refinement wants finer cells next, and along which axes.
#pragma once

#include <span>
#include <vector>

#include <lumr/solvers/adaptivity/error_sources.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// The fraction of the largest source from which to mark, if the error is `excess` times what is wanted.
double marking_fraction(const Tessellation& map, const ErrorSources& sources, double excess);

/// For each place of `map`, which descends from `start`. A source of at least `fraction` of the largest needs half the
/// spacing, unless that is finer than a `max_level` below the highest allows in `start`. One far below that could do
/// with twice the spacing, unless that is coarser than in `start`. A tile with an unresolved feature needs half the
/// spacing throughout.
std::vector<Needs> needs_of(const Tessellation& map, const ErrorSources& sources, double fraction,
                            const Tessellation& start, int max_level);

}  // namespace lumr
