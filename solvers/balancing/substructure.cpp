#include <lumr/solvers/balancing/substructure.hpp>

#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/core/support/lists.hpp>

namespace lumr {

void Substructure::factor(const LocalMatrix& local, BalancedSubdomains balanced) {
    on_border = local.matrix.submatrix(border_rows, border_rows);
    coupling = local.matrix.submatrix(interior_rows, border_rows);
    dirichlet = std::make_unique<SparseLu>(local.matrix.submatrix(interior_rows, interior_rows));
    if (border.empty()) return;

    weights = on_border.diagonal();
    neumann = std::make_unique<SemidefiniteSolver>(local.matrix);
    modes = local.null_space ? *local.null_space
                             : neumann->lowest_modes(local.matrix, balanced == BalancedSubdomains::all ? 1 : 0);
    for (Vector& mode : modes) mode = picked(mode, border_rows);
}

Substructure::Vector Substructure::inside(std::span<const double> load) const {
    Vector values(load.size());
    dirichlet->apply(load, values);
    return values;
}

Substructure::Vector Substructure::schur(std::span<const double> u) const {
    Vector result = times(on_border, u);
    update(result, 1, -1, transpose_times(coupling, inside(times(coupling, u))));
    return result;
}

Substructure::Vector Substructure::weighted_inverse(std::span<const double> r) const {
    if (border.empty()) return {};
    Vector load(interior.size() + border.size());
    Vector values(load.size());
    for (std::size_t k = 0; k < border.size(); ++k) load[border_rows[k]] = weights[k] * r[k];
    neumann->apply(load, values);
    Vector result = picked(values, border_rows);
    for (std::size_t k = 0; k < border.size(); ++k) result[k] *= weights[k];
    return result;
}

}  // namespace lumr
