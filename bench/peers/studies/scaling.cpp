#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include "studies.hpp"

namespace lumr::peers {
namespace {

struct Variation {
    std::string name;
    Layout layout;
    int threads = 1;
    Figures best = {};

    [[nodiscard]] double seconds_each() const { return best.seconds / static_cast<double>(best.unknowns); }
    [[nodiscard]] double bytes_each() const { return best.peak_bytes / static_cast<double>(best.unknowns); }
};

/// The first is the plan's own. All but the second have about as many unknowns as it.
std::vector<Variation> variations_of(const Plan& plan) {
    const auto [tiles, cells, refined, dimension] = plan.layout;
    const auto times = [](int count, double factor) {
        return std::max(1, static_cast<int>(std::lround(count * factor)));
    };
    return {{"default", plan.layout, plan.threads},
            {"ten times", {times(tiles, std::sqrt(10.0)), cells}, plan.threads},
            {"large tiles", {2, tiles * cells / 2}, plan.threads},
            {"small tiles", {times(tiles * cells, 0.25), 4}, plan.threads},
            {"no power of two", {times(tiles * cells, 50.0 / 1024), 20}, plan.threads},
            {"refined", {4 * times(tiles, 0.125), cells, true}, plan.threads},
            {"twice the threads", plan.layout, 2 * plan.threads}};
}

Sheet::Row row_of(const Variation& variation, const Variation& first) {
    const Figures& best = variation.best;
    return {{"variation", variation.name, "variation"},
            {"tiles", std::int64_t{variation.layout.tiles}, "tiles"},
            {"cells", std::int64_t{variation.layout.cells}, "cells"},
            {"threads", std::int64_t{variation.threads}, "threads"},
            {"unknowns", best.unknowns, "unknowns"},
            {"iterations", std::int64_t{best.iterations}, "iterations"},
            {"residual", best.reported_residual, "residual", "{:.1e}"},
            {"seconds", best.seconds, "seconds", "{:.3f}"},
            {"whole_seconds", best.whole_seconds, "whole run", "{:.3f}"},
            {"time_ratio", variation.seconds_each() / first.seconds_each(), "time each / default", "{:.2f}"},
            {"bytes_each", variation.bytes_each(), "bytes each", "{:.0f}"},
            {"memory_ratio", variation.bytes_each() / first.bytes_each(), "/ default", "{:.2f}"},
            {"passed", best.converged}};
}

}  // namespace

Findings scaling(const Plan& plan) {
    const Launcher launcher;
    std::vector<Variation> variations = variations_of(plan);
    for (int round = 0; round < plan.rounds; ++round) {
        for (Variation& variation : variations) {
            const Job job{.which = Case::variable,
                          .layout = variation.layout,
                          .tolerance = plan.tolerance,
                          .threads = variation.threads,
                          .wants_answer = false};
            const Figures figures = launcher.run(job).figures;
            if (round == 0 || figures.seconds < variation.best.seconds) variation.best = figures;
        }
    }
    Findings findings;
    for (const Variation& variation : variations) {
        findings.sheet.add_row(row_of(variation, variations.front()));
        if (!variation.best.converged) findings.failures.push_back(variation.name + ": lumr did not converge");
    }
    findings.summary = fmt::format(
        "\nSet-up plus solve, best of {}; \"each\" is for each unknown; bytes are the whole process's resident peak.\n"
        "Twice the threads are {:.2f} times as fast.\n",
        plan.rounds, variations.front().best.seconds / variations.back().best.seconds);
    return findings;
}

}  // namespace lumr::peers
