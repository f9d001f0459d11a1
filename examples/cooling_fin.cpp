// A fin that is heated for a minute and then left to radiate. Its conductivity falls as it warms.
#include <cmath>
#include <iostream>

#include <lumr/lumr.hpp>

int main() {
    const auto fin = lumr::Tessellation::uniform({0, 0.1}, {0, 0.01}, /*tiles=*/{4, 1}, /*cells=*/8);
    const auto heater = lumr::in_time([](double t) { return t < 60 ? 2e5 : 0; });
    const lumr::Problem problem{
        .equation = {.k = lumr::of_u([](double u) { return 60 - 0.03 * u; }), .capacity = 3.6e6},
        .boundary = {lumr::radiation(/*emissivity=*/0.8, /*ambient=*/293.0), lumr::flux(heater).on(lumr::Side::left)},
        .time = lumr::Time{
            .end = 600, .initial = 293.0, .tolerance = 1e-3, .outputs = {60, 120, 300}, .probes = {{0, 0.005, 0}}}};

    const lumr::Solution u = lumr::Solver(fin, problem).solve();
    const lumr::Evolution run = u.report().evolution.value_or(lumr::Evolution{});
    for (const lumr::Output& output : run.times)
        std::cout << "t = " << output.t << " s: the root is at " << output.probes[0] << " K\n";

    // What has come in and not gone out is still in the fin.
    const double held = 3.6e6 * (u.report().integral - 293 * 0.1 * 0.01);
    return std::abs(held + run.totals.outflow) < 1e-9 * held ? 0 : 1;
}
