// A coefficient's means on the parts of a cell.
#pragma once

#include <vector>

#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/features/bisection.hpp>

namespace lumr::features {

/// For each part, with x fastest.
struct Means {
    std::vector<double> values = {};
    std::vector<double> resistivities = {};  ///< The means of 1 / k, for a conductivity.
    Interval seen = {infinity, -infinity};   ///< All the values that went into them.
    bool is_complete = true;                 ///< False if a line had more jumps or peaks than were followed.
    int steps = 0;                           ///< Of bisection.
};

/// From each part's middle.
Means means_at_middles(const Coefficient& coefficient, const Yardstick& yardstick, const SubGrid& grid);

/// Points on the lines along an axis through the middles, on which bisection finds a layer however thin and oblique.
/// They depend on a coefficient's bounds alone, so they serve all values of one shape.
struct LineSamples {
    struct Share {
        std::ptrdiff_t part;
        double of_part;
    };
    /// A run of the points.
    struct Line {
        std::size_t first;
        std::size_t count;
    };

    std::int64_t parts = 0;
    Points points = {};
    std::vector<Share> shares = {};         ///< One for each point.
    std::vector<Line> doubtful_lines = {};  ///< On which bisection gave up.
    bool leaves_jumps = false;
    int steps = 0;
};

LineSamples samples_along_lines(const Coefficient& shape, const Yardstick& yardstick, const SubGrid& grid, int axis);
Means means_from(const LineSamples& samples, const Coefficient& coefficient, const Yardstick& yardstick);

}  // namespace lumr::features
