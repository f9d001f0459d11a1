// Second order: the gas on each side of a face is extrapolated from the point to the middle of the edge (van Leer's
// MUSCL), by a slope that is limited so that shocks do not ring, and that fades out within strong ones.
#pragma once

#include <span>
#include <vector>

#include <lumr/problems/euler/gas.hpp>
#include <lumr/problems/euler/median_dual.hpp>

namespace lumr::euler {

/// The mean of two changes where they are alike, and near the smaller where they are not: van Albada, van Leer and
/// Roberts, Astron. Astrophys. 108 (1982). Changes well below `small` are simply averaged. The function is smooth,
/// which lets the residual fall to rounding, where a limiter with corners would keep switching.
double van_albada(double a, double b, double small);

class Reconstruction {
public:
    /// Serves `points` and their neighbours. `dual` and `gas`, which is given at every point, must outlive it.
    Reconstruction(const MedianDual& dual, std::span<const Gas> gas, std::span<const int> points);

    /// The gas on the side of `point`, halfway to `neighbour`. Its density and pressure are positive.
    [[nodiscard]] Gas towards(int neighbour, int point) const;

private:
    struct Gradients {
        Position density = {};
        Vector<Position> velocity = {};
        Position pressure = {};
        double trust = 1;  ///< The share of the slopes that is used: 1 in a smooth flow, and 0 within a strong shock.
    };

    [[nodiscard]] Gradients gradients_at(int point) const;

    const MedianDual& dual_;
    std::span<const Gas> gas_;
    std::vector<Gradients> gradients_;
};

}  // namespace lumr::euler
