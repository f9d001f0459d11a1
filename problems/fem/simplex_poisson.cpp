#include <lumr/problems/fem/simplex_poisson.hpp>

#include <random>
#include <utility>

#include <lumr/problems/fem/simplex_diffusion.hpp>

namespace lumr {

SimplexPoisson::SimplexPoisson(int dimensions, int side) {
    auto system = SimplexDiffusion{.dimension = dimensions, .cells = side + 1}.assemble();
    const SparseMatrix& stiffness = system.locals.front().matrix;
    points = std::move(system.points);

    std::mt19937 random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): the load is meant to repeat
    std::vector<SparseMatrix::Entry> entries;
    for (int p = 0; p < stiffness.rows(); ++p) {
        load.push_back(std::ldexp(static_cast<double>(random()), -32));
        stiffness.for_each_in(p, [&](int q, double value) { entries.push_back({p, q, value}); });

        // An edge of the mesh takes one step forward along each of some set of axes.
        for (unsigned axes = 1; axes < 1U << dimensions; ++axes) {
            int q = p;
            bool inside = true;
            for (int axis = 0, stride = 1; axis < dimensions; ++axis, stride *= side) {
                if ((axes >> axis & 1U) == 0) continue;
                q += stride;
                inside = inside && p / stride % side + 1 < side;
            }
            if (inside) entries.insert(entries.end(), {{p, q, 0}, {q, p, 0}});
        }
    }
    matrix = SparseMatrix(stiffness.rows(), stiffness.rows(), entries);
}

}  // namespace lumr
