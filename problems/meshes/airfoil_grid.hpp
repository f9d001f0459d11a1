// Triangles in rings around a symmetric NACA profile of four digits, with chord 1 from x = 0 and a closed trailing
// edge.
//
// The map of Karman and Trefftz opens the profile into nearly a circle. It keeps angles, so even triangles around that
// circle become well-shaped ones around the profile, and small ones at its two edges.
#pragma once

#include <vector>

#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr {

class AirfoilGrid {
public:
    /// Of the NACA 0012, as a share of the chord.
    static constexpr double full_thickness = 0.12;

    /// With so many edges on each side of the profile. The rings hold fewer as they go out, and the last, over 20
    /// chords away, has `thinning` times fewer.
    AirfoilGrid(int edges_a_side, double thinning);

    /// Around the NACA 0012, symmetric about y = 0, and without markers.
    [[nodiscard]] const SimplexMesh& mesh() const { return mesh_; }

    /// Where a point lies if the profile has another thickness, down to 0 for a plate.
    [[nodiscard]] Position position(int point, double thickness) const;

    /// The point itself, but for one on the lower surface its mirror image, which it meets on a plate.
    [[nodiscard]] int on_plate(int point) const;

private:
    /// Polar coordinates around the circle.
    struct Polar {
        double log_radius;  ///< 0 on the profile.
        double angle;       ///< 0 behind the trailing edge, and negative below the profile.
    };

    std::vector<int> add_ring(double log_radius, int edges_a_side);
    int add_point(Polar polar);
    void join(const std::vector<int>& inner, const std::vector<int>& outer);

    SimplexMesh mesh_;
    std::vector<Polar> polar_;
    std::vector<int> mirror_;
};

}  // namespace lumr
