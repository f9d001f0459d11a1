// The settings of hypre's structured multigrid, PFMG, that decide its speed.
#pragma once

#include <string>
#include <vector>

namespace lumr::peers {

enum class Krylov { none, pcg, bicgstab };

/// In the order of hypre's relaxation types 1, 2 and 3.
enum class Smoother {
    jacobi,               ///< Weighted.
    symmetric_red_black,  ///< Red then black on the way down, black then red on the way up.
    red_black             ///< Red then black both ways.
};

struct Tuning {
    Krylov krylov = Krylov::none;
    bool constant = false;   ///< One stencil is stored for all points.
    bool symmetric = false;  ///< Half the matrix is stored.
    Smoother smoother = Smoother::red_black;
    bool galerkin = false;  ///< Nine-point coarse operators; red-black sweeps need five-point ones.
    int sweeps_down = 1;
    int sweeps_up = 1;
    bool skip = false;  ///< No sweeps on the levels where the problem is isotropic.
    int damping = 0;    ///< Jacobi's weight in tenths; 0 for hypre's own estimate, which rough coefficients can upset.

    bool operator==(const Tuning&) const = default;
};

[[nodiscard]] std::string describe(const Tuning& tuning);

/// The valid tunings that are one step away from `tuning`, for a matrix that is symmetric or not.
[[nodiscard]] std::vector<Tuning> neighbours(const Tuning& tuning, bool symmetric_matrix);

}  // namespace lumr::peers
