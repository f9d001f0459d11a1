// A coefficient's means on the parts of a cell.
#pragma once

#include <vector>

#include <lumr/tiles/features/bisection.hpp>

namespace lumr::features {

/// For each part, with x fastest.
struct Means {
    std::vector<double> values;
    std::vector<double> resistivities;      ///< The means of 1 / k, for a conductivity.
    Interval seen = {infinity, -infinity};  ///< All the values that went into them.
    bool is_complete = true;                ///< False if a line had more jumps or peaks than were followed.
    int steps = 0;                          ///< Of bisection.
};

/// From each part's middle.
Means means_at_middles(const Coefficient& coefficient, const Yardstick& yardstick, const SubGrid& grid);
/// From the lines along an axis through the middles, on which bisection finds a layer however thin and oblique.
Means means_along_lines(const Coefficient& coefficient, const Yardstick& yardstick, const SubGrid& grid, int axis);

}  // namespace lumr::features
