#include <lumr/solvers/balancing/substructures.hpp>

#include <map>

#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/solvers/balancing/subassembly.hpp>

namespace lumr {

void Substructure::set_up(const LocalMatrix& local, const std::vector<int>& on_interface, BalancedSubdomains balanced) {
    std::vector<int> interior_rows;
    for (int row = 0; row < local.matrix.rows(); ++row) {
        const int unknown = local.unknowns[row];
        const bool shared = on_interface[unknown] >= 0;
        (shared ? border_rows : interior_rows).push_back(row);
        (shared ? border : interior).push_back(shared ? on_interface[unknown] : unknown);
    }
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

Substructures::Substructures(const std::vector<LocalMatrix>& locals, BalancedSubdomains balanced)
    : parts_(locals.size()) {
    const std::vector<int> counts = multiplicities(locals);
    std::vector<int> on_interface(counts.size(), -1);
    for (int unknown = 0; unknown < std::ssize(counts); ++unknown) {
        if (counts[unknown] == 1) continue;
        on_interface[unknown] = size();
        unknowns_.push_back(unknown);
    }
    parallel_for(parts_.size(), [&](std::size_t i) { parts_[i].set_up(locals[i], on_interface, balanced); });

    // Each subdomain's share of the diagonal: the stiffer side of a jump decides the value on the interface.
    const Vector diagonal = sum([](const Substructure& part) { return part.weights; });
    for (Substructure& part : parts_) {
        for (std::size_t k = 0; k < part.border.size(); ++k) part.weights[k] /= diagonal[part.border[k]];
    }
}

Substructures::Vector Substructures::sum(const std::function<Vector(const Substructure&)>& term_of) const {
    std::vector<Vector> terms(parts_.size());
    parallel_for(parts_.size(), [&](std::size_t i) { terms[i] = term_of(parts_[i]); });
    Vector result(unknowns_.size());
    for (std::size_t i = 0; i < parts_.size(); ++i) {
        for (std::size_t k = 0; k < terms[i].size(); ++k) result[parts_[i].border[k]] += terms[i][k];
    }
    return result;
}

void Substructures::apply(std::span<const double> in, std::span<double> out) const {
    assign(out, 1, sum([&](const Substructure& part) { return part.schur(picked(in, part.border)); }));
}

SparseMatrix Substructures::image_of(const SparseMatrix& basis) const {
    std::vector<std::map<int, Vector>> columns(parts_.size());
    parallel_for(parts_.size(), [&](std::size_t i) {
        const std::vector<int>& border = parts_[i].border;
        for (std::size_t k = 0; k < border.size(); ++k) {
            basis.for_each_in(border[k], [&](int column, double value) {
                columns[i].try_emplace(column, border.size()).first->second[k] = value;
            });
        }
        for (auto& [column, values] : columns[i]) values = parts_[i].schur(values);
    });
    std::vector<SparseMatrix::Entry> entries;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
        for (const auto& [column, values] : columns[i]) {
            for (std::size_t k = 0; k < values.size(); ++k) entries.push_back({parts_[i].border[k], column, values[k]});
        }
    }
    return {size(), basis.columns(), entries};
}

Substructures::Vector Substructures::condensed(std::span<const double> b) const {
    Vector load = sum([&](const Substructure& part) {
        return transpose_times(part.coupling, part.inside(picked(b, part.interior)));
    });
    update(load, -1, 1, picked(b, unknowns_));
    return load;
}

void Substructures::extend(std::span<const double> b, std::span<const double> u, std::span<double> x) const {
    put_back(u, unknowns_, x);
    parallel_for(parts_.size(), [&](std::size_t i) {
        const Substructure& part = parts_[i];
        Vector rest = picked(b, part.interior);
        update(rest, 1, -1, times(part.coupling, picked(u, part.border)));
        put_back(part.inside(rest), part.interior, x);
    });
}

}  // namespace lumr
