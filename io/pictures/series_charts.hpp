// The figures of a transient run against time, as a part of a picture.
#pragma once

#include <lumr/io/pictures/canvas.hpp>
#include <lumr/solvers/report.hpp>

namespace lumr {

/// Beside what the canvas holds, or under it if that is wide: a chart of the probes, or without any of the extremes of
/// u, and one of the outflows. A single output time makes no series, and nothing is drawn.
void draw_series(Canvas& canvas, const Evolution& evolution, int dimension);

}  // namespace lumr
