#include <lumr/problems/euler/newton_step.hpp>

#include <lumr/core/support/stopwatch.hpp>

namespace lumr::euler {

MatrixSolution newton_step(const FlowEquations& equations, const FlowPartition& partition, std::span<const Gas> gas,
                           std::span<const double> residual, double cfl, Options options) {
    Stopwatch clock;
    const int components = equations.components();
    std::vector<SubdomainRows> own;
    for (const std::vector<int>& points : partition.own_subdomains()) {
        SubdomainRows& subdomain = own.emplace_back();
        for (const int point : points) {
            for (int k = 0; k < components; ++k) subdomain.unknowns.push_back(point * components + k);
        }
        subdomain.rows = equations.step_matrix(gas, points, cfl);
    }
    const double assembly = clock.lap();

    if (options.method != Method::direct) options.block_size = components;
    options.subdomains.parts = 0;  // They are made already.
    options.communicator = partition.communicator();
    MatrixSolution solution = MatrixSolver::from_own_rows(own, options).try_solve(residual);
    solution.report.seconds.assemble = assembly;
    return solution;
}

}  // namespace lumr::euler
