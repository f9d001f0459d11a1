#include <lumr/coarse/skeleton/coarse_correction.hpp>

#include <lumr/coarse/direct/distributed_elements.hpp>
#include <lumr/coarse/direct/multifrontal.hpp>
#include <lumr/coarse/skeleton/galerkin_elements.hpp>
#include <lumr/core/parallel/collectives.hpp>

namespace lumr {

CoarseCorrection::CoarseCorrection(const SchurComplement& complement, int modes, CoarseSolve how)
    : basis_(complement.skeleton(), complement.blocks().batches(), modes), elements_(basis_.element_entries()) {
    const Communicator& communicator = complement.skeleton().space().communicator();
    std::optional<GalerkinElements> galerkin;
    collectively(communicator, [&] { galerkin.emplace(complement, basis_); });
    // The unknowns between ranks, which the redundant way repeats, number about 2 sqrt(unknowns * ranks).
    const bool large = communicator.size() > 1 && 1.0 * basis_.pattern().unknown_count * communicator.size() > 2e7;
    if (how == CoarseSolve::distributed || (how == CoarseSolve::automatic && large)) {
        solver_ = std::make_unique<DistributedElements>(basis_.pattern(), galerkin->matrices(), communicator);
    } else {
        solver_ = std::make_unique<Multifrontal>(basis_.pattern(), galerkin->matrices(), complement.is_positive(),
                                                 communicator);
    }
}

void CoarseCorrection::add(std::span<const double> residual, std::span<double> x) const {
    basis_.restrict(residual, elements_);
    solver_->solve(elements_);
    basis_.add_prolonged(elements_, x);
}

}  // namespace lumr
