// Trying preconditioners on one flow. Its linear systems are solved to 1e-6, so its way to the steady state is the same
// with all of them, and a sample of its steps can stand for the whole.
#pragma once

#include <cstdint>
#include <vector>

#include <lumr/problems/euler/continuation.hpp>

namespace lumr::cli {

struct FlowTrial {
    bool converged = true;  ///< The flow, or on a sample each of its linear systems.
    std::int64_t steps = 0;
    std::int64_t iterations = 0;
    double seconds = 0;  ///< Setting up and solving the linear systems.
};

class FlowTrials {
public:
    /// A sample is the middle one of this many steps.
    static constexpr int stride = 10;

    FlowTrials(const SimplexMesh& mesh, const euler::FreeStream& stream);

    [[nodiscard]] double unknowns() const;

    /// From the free stream to the steady state.
    [[nodiscard]] FlowTrial whole(int parts, const Options& options) const;

    /// Computes the flow once, and returns its number of steps. Throws `ConvergenceError`.
    std::size_t take_samples(const Options& options);
    [[nodiscard]] FlowTrial on_samples(int parts, const Options& options) const;

private:
    struct Sample {
        std::vector<euler::Gas> gas;
        double cfl = 0;
    };

    euler::FlowEquations equations_;
    std::vector<Sample> samples_;
};

}  // namespace lumr::cli
