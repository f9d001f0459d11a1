// An algebraic method, put to work on a problem on tiles.
#pragma once

#include <lumr/interface/discretisation.hpp>
#include <lumr/solvers/algebraic/algebraic.hpp>

namespace lumr {

/// Assembles the matrix, and takes the tiles as subdomains unless the options ask METIS for a number of parts.
class OnSubdomains final : public LinearSolver {
public:
    OnSubdomains(const Discretisation& system, const Tessellation& tessellation, const Options& options);
    StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) override;

private:
    AssembledSystem assembled_;
    VectorSpace space_;
    Subdomains subdomains_;
    std::unique_ptr<LinearSolver> method_;
};

}  // namespace lumr
