// -div(rho grad u) + c u = f in the unit square or cube, by linear elements with a lumped mass. Each cell of a uniform
// grid is cut into the simplices around its main diagonal. The model problem of the hybrid and balancing methods.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include <lumr/core/subdomains.hpp>
#include <lumr/solvers/local_matrix.hpp>

namespace lumr {

struct SimplexDiffusion {
    using Position = Subdomains::Place;
    using Function = std::function<double(Position)>;

    int dimension = 3;
    int cells = 8;                                ///< Along each axis.
    Function rho = [](Position) { return 1.0; };  ///< Taken at each simplex's barycentre.
    double reaction = 0;
    Function source = [](Position) { return 1.0; };
    bool insulated = false;  ///< Otherwise u = 0 on the boundary, whose nodes are no unknowns.

    struct System {
        std::vector<LocalMatrix> locals;
        std::vector<double> load;
        std::vector<Position> points;
    };
    /// Subassembled on so many boxes along each axis; one gives the whole matrix. Throws `InputError`.
    [[nodiscard]] System assemble(int boxes = 1) const;
};

}  // namespace lumr
