// How a cut cell conducts if k reads u.
#pragma once

#include <lumr/tiles/conservative/cut_cells.hpp>

namespace lumr {

/// Refers to the model, whose laws must have a k.
class CutConduction {
public:
    /// The k of one edge, and its derivatives by the u at its two ends.
    struct Edge {
        double k = 0;
        double by_low = 0;
        double by_high = 0;
    };

    /// `u` is that at the corners.
    CutConduction(const Model& model, const features::Box& cell, const features::Corners& u);

    /// From this corner along an axis. It is the mean of what the edge would conduct if the whole cell had the u of one
    /// end or of the other. But across a thin barrier u falls by as much on any grid, so that mean never gets better.
    /// Where the fall is large, this is the mean over all u between the two, which by Kirchhoff's transform is exact.
    [[nodiscard]] Edge edge(int axis, int low) const;

private:
    /// If the whole cell had one u.
    struct Uniform {
        EdgeConductivities k;
        EdgeConductivities slopes;
    };

    [[nodiscard]] EdgeConductivities edges_at(double u) const;
    [[nodiscard]] Uniform uniform_at(double u) const;
    [[nodiscard]] Edge mean_over_fall(int axis, int low, int high) const;

    const Model& model_;
    const Laws& laws_;
    features::Box cell_;
    features::Corners u_;
    std::array<Uniform, 1 << max_axes> at_corners_{};
};

}  // namespace lumr
