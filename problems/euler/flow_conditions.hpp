// What a flow is given besides its mesh: the free stream, and the kind of each part of the boundary.
#pragma once

#include <array>
#include <string>
#include <vector>

#include <lumr/core/names.hpp>
#include <lumr/problems/euler/gas.hpp>
#include <lumr/problems/meshes/simplex_mesh.hpp>

namespace lumr::euler {

enum class BoundaryKind {
    open,     ///< Waves that come in are the free stream's, and those that go out leave freely.
    wall,     ///< A slip wall, on which the forces are summed.
    symmetry  ///< A slip wall that is no part of the body.
};

/// Markers whose kind is not to be read from their name.
struct KindOverrides {
    std::vector<std::string> walls = {};
    std::vector<std::string> open = {};
};

/// One for each marker. Those named like a far field, an inlet or an outlet are open, those named like a symmetry plane
/// or a side are that, and the rest are walls. If walls are given and no marker is open, the rest are open instead.
/// Throws `InputError` for a name that is unknown or given both ways, and if the gas has no way in.
std::vector<BoundaryKind> boundary_kinds(const SimplexMesh& mesh, const KindOverrides& overrides = {});

/// The axis along which lift acts: y, unless the mesh is a half model whose span is along y, which leaves z.
int upward_axis(const SimplexMesh& mesh, const std::vector<BoundaryKind>& kinds);

struct FreeStream {
    double mach = 0;
    double alpha = 0;  ///< The angle of attack in degrees, from x towards `up`.
    int up = 1;

    /// Unit vectors along the stream and across it.
    [[nodiscard]] Position drag_direction() const;
    [[nodiscard]] Position lift_direction() const;

    [[nodiscard]] Gas gas() const { return {1, scaled(mach, drag_direction()), 1 / heat_ratio}; }
    /// The excess over the free stream's pressure, in units of its dynamic pressure.
    [[nodiscard]] double pressure_coefficient(double pressure) const {
        return (pressure - 1 / heat_ratio) / (0.5 * mach * mach);
    }
};

}  // namespace lumr::euler

template <>
struct lumr::Names<lumr::euler::BoundaryKind> {
    static constexpr std::array all{"open", "wall", "symmetry"};
};
