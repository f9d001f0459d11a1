#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include "record.hpp"
#include "studies.hpp"

namespace lumr::peers {
namespace {

struct Entry : Record {
    bool on_trial = false;     ///< A tuning that is only being tried, and may fail.
    double difference = none;  ///< From the first answer to pass, relative, in the maximum norm.
};
using Entries = std::vector<Entry>;

Entries entries_for(Case which, const Plan& plan, double tolerance) {
    Entries entries;
    for (const Contender contender : plan.contenders) {
        if (contender == Contender::fft && (!is_separable(which) || plan.layout.dimension == 3)) continue;
        Job job{contender, which, plan.layout, tolerance, plan.threads};
        if (contender != Contender::pfmg) {
            entries.push_back({{job}});
            continue;
        }
        const std::vector<Tuning> known = best_tunings(which, plan.layout.dimension);
        for (const Tuning& tuning : known) {
            job.tuning = tuning;
            // Among the inclusions in a cube PFMG may well fail, and BoomerAMG is hypre's answer.
            entries.push_back({{job}, /*on_trial=*/which == Case::jumps && plan.layout.dimension == 3});
        }
        if (!plan.tune) continue;
        for (const Tuning& tuning : neighbours(known.front(), is_symmetric(which))) {
            job.tuning = tuning;
            if (std::ranges::count(known, tuning) == 0) entries.push_back({{job}, /*on_trial=*/true});
        }
    }
    return entries;
}

double relative_difference(const std::vector<double>& x, const std::vector<double>& reference) {
    double difference = 0;
    double size = 0;
    for (std::size_t p = 0; p < x.size(); ++p) {
        difference = std::max(difference, std::abs(x[p] - reference[p]));
        size = std::max(size, std::abs(reference[p]));
    }
    return difference / size;
}

Entries measure_entries(Case which, const Plan& plan, const Launcher& launcher) {
    const GridSystem system = assemble(problem_of(which, plan.layout));
    launcher.offer(system);
    const Standard standard = standard_for(which, system, plan, launcher);
    Entries entries = entries_for(which, plan, standard.tolerance);
    std::vector<double> reference;
    for (int round = 0; round < plan.rounds; ++round) {
        for (Entry& entry : entries) {
            const auto [figures, x] = launcher.run(entry.job);
            entry.add_round(figures);
            if (entry.job.contender == Contender::matvec) continue;
            entry.judge(system.residual(x), standard.limit);
            if (reference.empty() && entry.passed) reference = x;
            if (!reference.empty()) entry.difference = std::fmax(entry.difference, relative_difference(x, reference));
        }
    }
    return entries;
}

/// The least time among a contender's entries that passed.
double best(const Entries& entries, Contender contender, double Entry::*time = &Entry::seconds) {
    double least = none;
    for (const Entry& entry : entries) {
        if (entry.job.contender == contender && entry.passed) least = std::fmin(least, entry.*time);
    }
    return least;
}

std::string settings(const Entry& entry) {
    const Job& job = entry.job;
    const bool symmetric = is_symmetric(job.which);
    if (job.contender == Contender::lumr)
        return fmt::format("auto ({}), threads: {}", name_of(entry.solver_used), job.threads);
    if (job.contender == Contender::pfmg) return describe(job.tuning);
    if (job.contender == Contender::boomeramg)
        return std::string(symmetric ? "PCG" : "BiCGSTAB") +
               (job.layout.dimension == 3 ? ", one aggressive level" : "");
    if (job.contender == Contender::direct) return symmetric ? "CHOLMOD" : "UMFPACK";
    return job.contender == Contender::fft ? "FFTW" : "an array for each arm";
}

Sheet::Row row_of(const Entry& entry, const Entries& all) {
    const Job& job = entry.job;
    const double seconds = entry.fair_seconds();
    const std::int64_t side = job.layout.tiles * job.layout.cells - 1;
    return {{"case", std::string(name_of(job.which)), "case"},
            {"solver", std::string(name_of(job.contender)), "solver"},
            {"settings", settings(entry), "settings"},
            {"unknowns", side * side * (job.layout.dimension == 3 ? side : 1)},
            {"seconds", entry.seconds, "seconds", "{:.4f}"},
            {"over_lumr", seconds / best(all, Contender::lumr), "/ lumr", "{:.2f}"},
            {"over_fft", seconds / best(all, Contender::fft)},
            {"over_matvec", seconds / best(all, Contender::matvec)},
            {"whole_seconds", entry.whole_seconds},
            {"bytes_each", entry.peak_bytes / std::pow(side + 2, job.layout.dimension), "bytes each", "{:.0f}"},
            {"iterations", entry.iterations > 0 ? Sheet::Value(std::int64_t{entry.iterations}) : nullptr, "iterations"},
            {"tolerance", job.tolerance, "asked", "{:.1e}"},
            {"residual", entry.residual, "residual", "{:.1e}"},
            {"difference", entry.difference, "difference", "{:.0e}"},
            {"passed", entry.passed, "passed"}};
}

double best_of_hypre(const Entries& entries) {
    return std::fmin(best(entries, Contender::pfmg), best(entries, Contender::boomeramg));
}

Sheet::Row summary_of(Case which, const Entries& entries) {
    const double ours = best(entries, Contender::lumr);
    const double hypre = best_of_hypre(entries);
    return {{"case", std::string(name_of(which)), "case"},
            {"lumr", ours, "lumr s", "{:.3f}"},
            {"hypre", hypre, "best hypre s", "{:.3f}"},
            {"hypre_ratio", hypre / ours, "hypre / lumr", "{:.2f}"},
            {"direct_ratio", best(entries, Contender::direct) / ours, "direct / lumr", "{:.1f}"},
            {"fft_ratio", ours / best(entries, Contender::fft), "lumr / FFT", "{:.1f}"},
            {"matvec_ratio", ours / best(entries, Contender::matvec), "lumr / matvec", "{:.0f}"},
            {"whole", best(entries, Contender::lumr, &Entry::whole_seconds), "whole lumr run s", "{:.3f}"}};
}

}  // namespace

Standard standard_for(Case which, const GridSystem& system, const Plan& plan, const Launcher& launcher) {
    const Job pilot{.which = which, .layout = plan.layout, .tolerance = 1e-2};
    const double floor = system.rounding_floor(launcher.run(pilot).x);
    const double tolerance = std::max({plan.tolerance, least_tolerance(which), floor});
    return {tolerance, tolerance + 2 * floor};
}

Findings compare(const Plan& plan) {
    const Launcher launcher;
    Findings findings;
    Sheet summary;
    double product_of_ratios = 1;
    int ratios = 0;
    for (const Case which : plan.cases) {
        const Entries entries = measure_entries(which, plan, launcher);
        for (const Entry& entry : entries) {
            findings.sheet.add_row(row_of(entry, entries));
            if (!entry.passed && !entry.on_trial) findings.failures.push_back(entry.failure());
        }
        summary.add_row(summary_of(which, entries));
        if (basis_of(which) != which) continue;
        product_of_ratios *= best_of_hypre(entries) / best(entries, Contender::lumr);
        ++ratios;
    }
    findings.summary =
        fmt::format("\n{}^{} cells; set-up plus solve, best of {}.\n\n{}", plan.layout.tiles * plan.layout.cells,
                    plan.layout.dimension, plan.rounds, summary.text());
    if (ratios > 1 && !std::isnan(product_of_ratios)) {
        findings.summary +=
            fmt::format("\nThe geometric mean of hypre / lumr is {:.2f}, without the random and the loose cases.\n",
                        std::pow(product_of_ratios, 1.0 / ratios));
    }
    return findings;
}

}  // namespace lumr::peers
