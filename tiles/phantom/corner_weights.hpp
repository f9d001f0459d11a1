// What the paper calls asymptotic fitting: differences near a re-entrant corner that expect u = u0 + a r^p + b r^2p
// along each ray, where ordinary ones expect a polynomial. It needs the exponent p alone. A row keeps its five points,
// its sum, its load and the signs of its weights.
#pragma once

#include <array>
#include <vector>

#include <lumr/tiles/phantom/corners.hpp>

namespace lumr {

/// -div(k grad u) + b . grad u at a point, as the sum of weight * (u - u_neighbour) over its four links.
struct LinkedPoint {
    struct Link {
        double length = 0;
        double k = 0;  ///< At the link's midpoint.
        double weight = 0;
    };

    Point at;
    Point velocity;
    std::array<Link, 4> links;  ///< In the order of `all_sides`.
};

class CornerWeights {
public:
    /// Throws as `corner_patches` does.
    explicit CornerWeights(const Model& model) : patches_(corner_patches(model)) {}

    /// Changes the weights of a point within the three tiles around a corner, and leaves other points alone.
    void adjust(LinkedPoint& point) const;

private:
    std::vector<CornerPatch> patches_;
};

}  // namespace lumr
