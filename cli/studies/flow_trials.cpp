#include <lumr/cli/studies/flow_trials.hpp>

#include <lumr/core/parallel/parallel.hpp>
#include <lumr/problems/euler/newton_step.hpp>
#include <lumr/problems/euler/point_order.hpp>

namespace lumr::cli {

FlowTrials::FlowTrials(const SimplexMesh& mesh, const euler::FreeStream& stream)
    : equations_(euler::with_banded_points(mesh).mesh, stream, euler::boundary_kinds(mesh)) {}

double FlowTrials::unknowns() const {
    return static_cast<double>(equations_.dual().size()) * equations_.components();
}

FlowTrial FlowTrials::whole(int parts, const Options& options) const {
    const euler::SteadyFlow flow = euler::steady_flow(equations_, {equations_.dual(), parts}, options);
    return {flow.converged(), std::ssize(flow.steps), flow.iterations(), flow.seconds.setup + flow.seconds.solve};
}

std::size_t FlowTrials::take_samples(const Options& options) {
    int step_number = 0;
    const auto keep_some = [&](const euler::FlowStep& step, std::span<const euler::Gas> start) {
        if (++step_number % stride == stride / 2) samples_.push_back({{start.begin(), start.end()}, step.cfl});
    };
    constexpr int parts = 4;  // Any number gives the same steps.
    const auto flow = euler::steady_flow(equations_, {equations_.dual(), parts}, options, {.observer = keep_some});
    if (!flow.converged()) throw ConvergenceError("the study's flow did not converge");
    return flow.steps.size();
}

FlowTrial FlowTrials::on_samples(int parts, const Options& options) const {
    const ThreadScope threads(options.threads);
    const euler::FlowPartition partition(equations_.dual(), parts);
    FlowTrial trial;
    for (const auto& [gas, cfl] : samples_) {
        const std::vector<double> residual = equations_.residual(gas, partition.own_points());
        const Report solve = euler::newton_step(equations_, partition, gas, residual, cfl, options).report;
        trial.converged = trial.converged && solve.converged();
        trial.steps += 1;
        trial.iterations += solve.iterations;
        trial.seconds += solve.seconds.setup + solve.seconds.solve;
    }
    return trial;
}

}  // namespace lumr::cli
