// The meshes of the built-in flows. Doubling `fineness` halves the cells' size. It is from 1 to 16, or `InputError` is
// thrown.
#pragma once

#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr {

/// Around the NACA 0012 with a closed trailing edge and its chord from x = 0 to 1, symmetric about y = 0. It has about
/// 570 fineness^2 points. The markers are "airfoil", and "farfield" at over 20 chords.
[[nodiscard]] SimplexMesh naca_mesh(int fineness = 4);

/// A channel from x = 0 to 1.5 below y = 1, whose floor rises by 10 degrees from x = 0.5; in three dimensions a slab of
/// it, three cells thick. The markers are "inlet", "outlet", "farfield" on top, "ramp" for the whole floor, and in
/// three dimensions "sides".
[[nodiscard]] SimplexMesh ramp_mesh(int dimension, int fineness = 4);

/// Around a half wing of NACA 0012 sections, shaped much like the ONERA M6. The root's chord is from x = 0 to 1 at
/// z = 0, and the tip's is 0.56 at z = 1.5, where the thickness has fallen to 0. The leading edge is swept by 30
/// degrees, and the planform's area is 1.17. The markers are "wing", "symmetry" at z = 0, and "farfield".
[[nodiscard]] SimplexMesh wing_mesh(int fineness = 4);

}  // namespace lumr
