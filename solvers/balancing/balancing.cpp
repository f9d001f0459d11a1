#include <lumr/solvers/balancing/balancing.hpp>

#include <lumr/solvers/balancing/subassembly.hpp>
#include <lumr/solvers/krylov/cg.hpp>

namespace lumr {
namespace {

/// Z, which has a column D_i z for each mode z of each subdomain.
SpreadRows weighted_modes(const Substructures& complement) {
    std::size_t count = 0;
    for (const Substructure& part : complement.parts()) count += part.modes.size();
    const Stretches columns(complement.interface().ranks(), count);
    std::vector<SparseMatrix::Entry> entries;
    for (int column = columns.first(); const Substructure& part : complement.parts()) {
        for (const auto& mode : part.modes) {
            for (std::size_t k = 0; k < mode.size(); ++k)
                entries.push_back({part.border[k], column, part.weights[k] * mode[k]});
            ++column;
        }
    }
    return {complement.interface().unknowns, columns, std::move(entries)};
}

}  // namespace

Balancing::Balancing(const Split& split, const std::vector<LocalMatrix>& locals, BalancedSubdomains balanced)
    : complement_(split, locals, balanced),
      basis_(weighted_modes(complement_)),
      image_(complement_.image_of(basis_)),
      basis_transposed_(transposed(basis_)),
      image_transposed_(transposed(image_)),
      coarse_(product(basis_transposed_, image_)) {}

Balancing::Balancing(const std::vector<LocalMatrix>& locals)
    : Balancing(Split({}, Subdomains::labelled(std::vector(owners_of(locals).part_of.size(), 0))), locals,
                BalancedSubdomains::floating) {}

/// One step of refinement takes out the effect of the solver's shift, which the Neumann solves would magnify.
Array Balancing::coarse_solution(std::span<const double> load) const {
    Array solution(load.size());
    Array refinement(load.size());
    coarse_.apply(load, solution);
    Array defect = basis_transposed_.times(image_.times(solution));
    update(defect, -1, 1, load);
    coarse_.apply(defect, refinement);
    update(solution, 1, 1, refinement);
    return solution;
}

/// Balance the residual, so that every Neumann problem has a solution; solve those; balance again.
void Balancing::apply(std::span<const double> residual, std::span<double> out) const {
    Array coarse_load = basis_transposed_.times(residual);
    Array balanced = image_.times(coarse_solution(coarse_load));
    update(balanced, -1, 1, residual);

    const Array average = complement_.sum(balanced, &Substructure::weighted_inverse);

    update(coarse_load, 1, -1, image_transposed_.times(average));
    basis_.apply(coarse_solution(coarse_load), out);
    update(out, 1, 1, average);
}

void Balancing::precondition(std::span<const double> in, std::span<double> out) const {
    Array on_interface(complement_.interface().space.size());
    apply(complement_.condensed(in), on_interface);
    complement_.extend(in, on_interface, out);
}

StopReason Balancing::solve(std::span<const double> b, std::span<double> x, Monitor& monitor) {
    const VectorSpace& space = complement_.interface().space;
    Array u(space.size());
    const StopReason reason = cg(space, complement_, *this, complement_.condensed(b), u, monitor);
    complement_.extend(b, u, x);
    return reason;
}

}  // namespace lumr
