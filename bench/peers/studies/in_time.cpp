#include <algorithm>

#include "heat_steps.hpp"
#include "record.hpp"
#include "studies.hpp"

namespace lumr::peers {
namespace {

/// Relative to the largest value.
double difference_of(const std::vector<double>& x, const std::vector<double>& reference) {
    double difference = 0;
    double size = 0;
    for (std::size_t p = 0; p < x.size(); ++p) {
        difference = std::max(difference, std::isfinite(x[p]) ? std::abs(x[p] - reference[p]) : 1.0);
        size = std::max(size, std::abs(reference[p]));
    }
    return difference / size;
}

/// lumr's comes first.
std::vector<Record> records_for(Case which, const Plan& plan) {
    Job job{.which = which,
            .layout = plan.layout,
            .tolerance = plan.tolerance,
            .threads = plan.threads,
            .steps = plan.steps};
    std::vector records{Record{job}};
    job.contender = Contender::pfmg;
    std::vector<Tuning> tunings = best_tunings(which, plan.layout.dimension);
    if (plan.tune) std::ranges::copy(neighbours(tunings.front(), true), std::back_inserter(tunings));
    for (const bool predicts : {true, false}) {
        for (const Tuning& tuning : tunings) {
            job.tuning = tuning;
            job.predicts = predicts;
            if (tuning.krylov == Krylov::none) records.push_back({job});
        }
    }
    return records;
}

Sheet::Row row_of(const Record& record, const Record& ours, double memory_growth) {
    const Job& job = record.job;
    const bool is_ours = job.contender == Contender::lumr;
    return {{"case", std::string(name_of(job.which)), "case"},
            {"solver", std::string(name_of(job.contender)), "solver"},
            {"guess", std::string(job.predicts ? "predicted" : "last"), "guess"},
            {"step_seconds", record.seconds, "s a step", "{:.4f}"},
            {"over_lumr", record.fair_seconds() / ours.fair_seconds(), "/ lumr", "{:.2f}"},
            {"iterations", std::int64_t{record.iterations}, "iterations"},
            {"difference", record.residual, "difference", "{:.1e}"},
            {"memory_growth", is_ours ? memory_growth : none, "memory growth", "{:.3f}"},
            {"passed", record.passed, "passed"},
            {"tuning", is_ours ? std::string() : describe(job.tuning), "tuning"}};
}

}  // namespace

Findings in_time(const Plan& plan) {
    const Launcher launcher;
    Findings findings;
    for (const Case which : plan.cases) {
        launcher.offer(assemble(problem_of(which, plan.layout)));
        std::vector<Record> records = records_for(which, plan);
        Job exactly = records.at(1).job;
        exactly.tolerance /= 100;
        const std::vector<double> reference = launcher.run(exactly).x;
        const double limit = 10 * plan.steps * plan.tolerance;
        double memory_growth = 0;
        for (int round = 0; round < plan.rounds; ++round) {
            for (Record& record : records) {
                const auto [figures, x] = launcher.run(record.job);
                record.add_round(figures);
                record.judge(difference_of(x, reference), limit);
                if (&record == records.data())
                    memory_growth = std::max(memory_growth, figures.peak_bytes / figures.early_peak_bytes);
            }
        }
        for (const Record& record : records) {
            findings.sheet.add_row(row_of(record, records.front(), memory_growth));
            if (record.passed) continue;
            findings.failures.push_back(fmt::format("the steps of {} on {} end {:.1e} from those solved more exactly",
                                                    name_of(record.job.contender), name_of(which), record.residual));
        }
    }
    findings.summary = fmt::format(
        "\n{0} x {0} cells, {1} steps of {2} from u = 0, each of two solves; best of {3}. The first {4} are not "
        "timed.\n"
        "The difference is from PFMG at a hundredth of the tolerance. Memory is the peak at the end over that after "
        "{4} steps.\n",
        plan.layout.tiles * plan.layout.cells, plan.steps, step_length, plan.rounds, untimed_steps);
    return findings;
}

}  // namespace lumr::peers
