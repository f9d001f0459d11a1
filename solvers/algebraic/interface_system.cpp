#include <lumr/solvers/algebraic/interface_system.hpp>

#include <algorithm>

#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/core/support/lists.hpp>

namespace lumr {
namespace {

/// Of two unknowns coupled across a cut, both if vertex-oriented, and otherwise that of the later subdomain.
std::vector<int> border_of(const SparseMatrix& matrix, const std::vector<int>& part_of, Orientation orientation) {
    std::vector<bool> on_border(part_of.size());
    for (int p = 0; p < matrix.rows(); ++p) {
        for (const int q : matrix.columns_in(p)) {
            if (part_of[p] == part_of[q]) continue;
            if (orientation == Orientation::vertex || part_of[p] > part_of[q]) on_border[p] = true;
            if (orientation == Orientation::vertex || part_of[q] > part_of[p]) on_border[q] = true;
        }
    }
    std::vector<int> border;
    for (int p = 0; p < matrix.rows(); ++p) {
        if (on_border[p]) border.push_back(p);
    }
    return border;
}

std::vector<int> all_but(const std::vector<int>& sorted, int count) {
    std::vector<int> rest;
    for (int p = 0; p < count; ++p) {
        if (!std::ranges::binary_search(sorted, p)) rest.push_back(p);
    }
    return rest;
}

}  // namespace

InterfaceSystem::InterfaceSystem(const SparseMatrix& matrix, const Subdomains& subdomains, Orientation orientation,
                                 InteriorSolver solver, int fill)
    : border_(border_of(matrix, subdomains.part_of, orientation)),
      interior_(all_but(border_, matrix.rows())),
      a_ii_(matrix.submatrix(interior_, interior_)),
      a_ib_(matrix.submatrix(interior_, border_)),
      a_bi_(matrix.submatrix(border_, interior_)),
      a_bb_(matrix.submatrix(border_, border_)),
      interior_solves_(a_ii_, Subdomains::labelled(picked<std::vector<int>>(subdomains.part_of, interior_)),
                       {.solver = solver, .fill = fill, .reorder = true}) {}

void InterfaceSystem::subtract_response(std::span<const double> load, std::span<double> out) const {
    Array response(interior_.size());
    interior_solves_.apply(load, response);
    update(out, 1, -1, times(a_bi_, response));
}

void InterfaceSystem::apply(std::span<const double> in, std::span<double> out) const {
    a_bb_.apply(in, out);
    subtract_response(times(a_ib_, in), out);
}

Array InterfaceSystem::condensed(std::span<const double> f) const {
    auto g = picked<Array>(f, border_);
    subtract_response(picked<Array>(f, interior_), g);
    return g;
}

void InterfaceSystem::extend(std::span<const double> f, std::span<const double> u_border, std::span<double> u) const {
    auto load = picked<Array>(f, interior_);
    update(load, 1, -1, times(a_ib_, u_border));
    Array u_interior(interior_.size());
    interior_solves_.apply(load, u_interior);
    put_back(u_interior, interior_, u);
    put_back(u_border, border_, u);
}

}  // namespace lumr
