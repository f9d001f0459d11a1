// The front door: describe a problem, set it up once, solve it.
#pragma once

#include <memory>

#include <lumr/core/error.hpp>
#include <lumr/solvers/options.hpp>
#include <lumr/solvers/solution.hpp>
#include <lumr/tiles/problem.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

class Solver {
public:
    /// Checks the input, discretises the problem and sets up the method. Throws `InputError` or `ResourceError`.
    Solver(const Tessellation& tessellation, const Problem& problem, const Options& options = {});
    Solver(Solver&&) noexcept;
    Solver& operator=(Solver&&) noexcept;
    ~Solver();

    /// The converged solution; throws `ConvergenceError` if there is none.
    Solution solve();
    /// The last iterate, converged or not: its report says which, and why.
    [[nodiscard]] Solution try_solve();

    /// The next solve has this f (in the regions too), or these boundary conditions, and pays for no new set-up. The
    /// conditions may differ from the first ones in their right-hand sides only; otherwise `InputError` is thrown and
    /// nothing changes. A problem in time, or a nonlinear one, takes any, and is discretised anew.
    void set_source(const Coefficient& f);
    void set_boundary(const std::vector<BoundaryCondition>& boundary);
    /// The next solve has `factor` times `u` added to its f, in place of any added before: what a time step needs, with
    /// the last solution for `u`. It enters point by point, as c u does, so it adds no diffusion.
    void set_nodal_source(const GridFunction& u, double factor = 1);

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace lumr
