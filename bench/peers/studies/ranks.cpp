#include <fmt/format.h>

#include "record.hpp"
#include "studies.hpp"

namespace lumr::peers {
namespace {

/// lumr's record comes first.
using Pair = std::array<Record, 2>;

Pair pair_on(int ranks, Case which, Layout layout, double tolerance) {
    const Job ours{.which = which, .layout = layout, .tolerance = tolerance, .ranks = ranks};
    Job theirs = ours;
    theirs.contender = Contender::pfmg;
    theirs.tuning = best_tunings(which, layout.dimension).front();
    return {Record{ours}, Record{theirs}};
}

Sheet::Row row_of(const Record& record, const Record& on_one_rank, const Record& ours) {
    const Job& job = record.job;
    return {{"case", std::string(name_of(job.which)), "case"},
            {"solver", std::string(name_of(job.contender)), "solver"},
            {"ranks", std::int64_t{job.ranks}, "ranks"},
            {"seconds", record.seconds, "seconds", "{:.3f}"},
            {"speed_up", on_one_rank.fair_seconds() / record.fair_seconds(), "speed-up", "{:.2f}"},
            {"over_lumr", record.fair_seconds() / ours.fair_seconds(), "/ lumr", "{:.2f}"},
            {"peak_megabytes", record.peak_bytes / 1e6, "peak MB", "{:.0f}"},
            {"memory_ratio", record.peak_bytes / on_one_rank.peak_bytes, "/ one rank", "{:.2f}"},
            {"iterations", std::int64_t{record.iterations}, "iterations"},
            {"tolerance", job.tolerance},
            {"residual", record.residual, "residual", "{:.1e}"},
            {"passed", record.passed, "passed"}};
}

/// On one rank, and on the plan's.
std::array<Pair, 2> measure(Case which, const Plan& plan, const Launcher& launcher) {
    const GridSystem system = assemble(problem_of(which, plan.layout));
    launcher.offer(system);
    const Standard standard = standard_for(which, system, plan, launcher);
    std::array pairs{pair_on(1, which, plan.layout, standard.tolerance),
                     pair_on(plan.ranks, which, plan.layout, standard.tolerance)};
    for (int round = 0; round < plan.rounds; ++round) {
        for (Pair& pair : pairs) {
            for (Record& record : pair) {
                const auto [figures, x] = launcher.run(record.job);
                record.add_round(figures);
                record.judge(system.residual(x), standard.limit);
            }
        }
    }
    return pairs;
}

}  // namespace

Findings across_ranks(const Plan& plan) {
    const Launcher launcher;
    Findings findings;
    for (const Case which : plan.cases) {
        const std::array<Pair, 2> pairs = measure(which, plan, launcher);
        for (const Pair& pair : pairs) {
            for (std::size_t solver = 0; solver < pair.size(); ++solver) {
                const Record& record = pair[solver];
                findings.sheet.add_row(row_of(record, pairs.front()[solver], pair.front()));
                if (!record.passed) findings.failures.push_back(record.failure());
            }
        }
    }
    findings.summary = fmt::format(
        "\n{0} x {0} cells, one thread a rank; the slowest rank's set-up plus solve, best of {1}.\n"
        "Memory is the resident peak of the largest rank's whole process.\n",
        plan.layout.tiles * plan.layout.cells, plan.rounds);
    return findings;
}

}  // namespace lumr::peers
