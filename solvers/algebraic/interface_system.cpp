#include <lumr/solvers/algebraic/interface_system.hpp>

#include <algorithm>

#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/core/support/lists.hpp>

namespace lumr {
namespace {

/// Of two unknowns coupled across a cut, both if vertex-oriented, and otherwise that of the later subdomain.
std::vector<int> border_of(const SplitMatrix& matrix, Orientation orientation) {
    const std::vector<bool> on_border = beside_a_cut(matrix, orientation == Orientation::element);
    std::vector<int> border = run_of(0, matrix.split.unknowns.size());
    std::erase_if(border, [&](int p) { return !on_border[p]; });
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

InterfaceSystem::InterfaceSystem(const SplitMatrix& matrix, Orientation orientation, InteriorSolver solver, int fill)
    : border_(border_of(matrix, orientation)),
      interior_(all_but(border_, matrix.split.unknowns.size())),
      a_ii_(matrix.restricted_to(interior_)),
      a_ib_(submatrix(matrix.rows, interior_, border_)),
      a_bi_(submatrix(matrix.rows, border_, interior_)),
      a_bb_(matrix.restricted_to(border_)),
      interior_solves_(a_ii_, {.solver = solver, .fill = fill, .reorder = true}) {}

void InterfaceSystem::subtract_response(std::span<const double> load, std::span<double> out) const {
    Array response(interior_.size());
    interior_solves_.apply(load, response);
    update(out, 1, -1, a_bi_.times(response));
}

void InterfaceSystem::apply(std::span<const double> in, std::span<double> out) const {
    a_bb_.rows.apply(in, out);
    subtract_response(a_ib_.times(in), out);
}

Array InterfaceSystem::condensed(std::span<const double> f) const {
    auto g = picked<Array>(f, border_);
    subtract_response(picked<Array>(f, interior_), g);
    return g;
}

void InterfaceSystem::extend(std::span<const double> f, std::span<const double> u_border, std::span<double> u) const {
    auto load = picked<Array>(f, interior_);
    update(load, 1, -1, a_ib_.times(u_border));
    Array u_interior(interior_.size());
    interior_solves_.apply(load, u_interior);
    put_back(u_interior, interior_, u);
    put_back(u_border, border_, u);
}

}  // namespace lumr
