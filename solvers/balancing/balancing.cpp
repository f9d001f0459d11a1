#include <lumr/solvers/balancing/balancing.hpp>

#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/solvers/krylov/cg.hpp>

namespace lumr {
namespace {

/// Z, which has a column D_i z for each mode z of each subdomain.
SparseMatrix weighted_modes(const Substructures& complement) {
    std::vector<SparseMatrix::Entry> entries;
    int column = 0;
    for (const Substructure& part : complement.parts()) {
        for (const auto& mode : part.modes) {
            for (std::size_t k = 0; k < mode.size(); ++k)
                entries.push_back({part.border[k], column, part.weights[k] * mode[k]});
            ++column;
        }
    }
    return {complement.size(), column, entries};
}

}  // namespace

Balancing::Balancing(const std::vector<LocalMatrix>& locals, BalancedSubdomains balanced)
    : complement_(locals, balanced),
      basis_(weighted_modes(complement_)),
      image_(complement_.image_of(basis_)),
      coarse_(product(transposed(basis_), image_)) {}

/// One step of refinement takes out the effect of the solver's shift, which the Neumann solves would magnify.
std::vector<double> Balancing::coarse_solution(std::span<const double> load) const {
    std::vector<double> solution(load.size());
    std::vector<double> refinement(load.size());
    coarse_.apply(load, solution);
    std::vector<double> defect = transpose_times(basis_, times(image_, solution));
    update(defect, -1, 1, load);
    coarse_.apply(defect, refinement);
    update(solution, 1, 1, refinement);
    return solution;
}

/// Balance the residual, so that every Neumann problem has a solution; solve those; balance again.
void Balancing::apply(std::span<const double> residual, std::span<double> out) const {
    std::vector<double> coarse_load = transpose_times(basis_, residual);
    std::vector<double> balanced = times(image_, coarse_solution(coarse_load));
    update(balanced, -1, 1, residual);

    const std::vector<double> average =
        complement_.sum([&](const Substructure& part) { return part.weighted_inverse(picked(balanced, part.border)); });

    update(coarse_load, 1, -1, transpose_times(image_, average));
    basis_.apply(coarse_solution(coarse_load), out);
    update(out, 1, 1, average);
}

StopReason Balancing::solve(std::span<const double> b, std::span<double> x, Monitor& monitor) {
    std::vector<double> u(complement_.size());
    const StopReason reason = cg(VectorSpace(u.size()), complement_, *this, complement_.condensed(b), u, monitor);
    complement_.extend(b, u, x);
    return reason;
}

}  // namespace lumr
