#include <lumr/problems/simplex_poisson.hpp>

#include <bit>
#include <climits>
#include <cmath>
#include <random>

#include <lumr/core/error.hpp>

namespace lumr {

SimplexPoisson::SimplexPoisson(int dimensions, int side) {
    if (dimensions != 2 && dimensions != 3) throw InputError("the model problem has 2 or 3 dimensions");
    if (side < 1 || std::pow(side, dimensions) > INT_MAX) throw InputError("the model problem's side is out of range");
    const int size = side * side * (dimensions == 3 ? side : 1);
    const double h = 1.0 / (side + 1);
    const double coupling = dimensions == 3 ? -h : -1;
    std::mt19937 random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): the load is meant to repeat
    std::vector<SparseMatrix::Entry> entries;
    for (int p = 0; p < size; ++p) {
        const std::array at{p % side, p / side % side, p / side / side};
        places.push_back({(at[0] + 1) * h, (at[1] + 1) * h, dimensions == 3 ? (at[2] + 1) * h : 0});
        load.push_back(std::ldexp(static_cast<double>(random()), -32));
        entries.push_back({p, p, -2 * dimensions * coupling});
        // An edge of the mesh takes one step forward along each of some set of axes.
        for (unsigned axes = 1; axes < 1U << dimensions; ++axes) {
            int q = p;
            bool inside = true;
            for (int axis = 0, stride = 1; axis < dimensions; ++axis, stride *= side) {
                if ((axes >> axis & 1U) == 0) continue;
                q += stride;
                inside = inside && at[axis] + 1 < side;
            }
            const double value = std::has_single_bit(axes) ? coupling : 0;
            if (inside) entries.insert(entries.end(), {{p, q, value}, {q, p, value}});
        }
    }
    matrix = SparseMatrix(size, size, entries);
}

}  // namespace lumr
