// An algebraic method, put to work on a problem on tiles.
#pragma once

#include <lumr/interface/discretisation.hpp>
#include <lumr/solvers/algebraic/algebraic.hpp>
#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// Assembles the matrix, and takes the tiles as subdomains unless the options ask METIS for a number of parts.
class OnSubdomains final : public LinearSolver {
public:
    using SetUp = std::unique_ptr<LinearSolver> (*)(const AlgebraicProblem& problem);

    OnSubdomains(const Discretisation& system, const Tessellation& tessellation, const Options& options, SetUp set_up);
    StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) override;

private:
    AssembledSystem assembled_;
    VectorSpace space_;
    Subdomains subdomains_;
    std::unique_ptr<LinearSolver> method_;
};

template <OnSubdomains::SetUp set_up>
std::unique_ptr<LinearSolver> set_up_on_subdomains(const Discretisation& system, const Model& model,
                                                   const Options& options) {
    return std::make_unique<OnSubdomains>(system, model.tessellation, options, set_up);
}

}  // namespace lumr
