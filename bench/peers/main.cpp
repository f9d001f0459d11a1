// lumr-bench: lumr against hypre, SuiteSparse and FFTW. The exit status is 1 if an answer fails its check, 2 for bad
// input, and 3 if a measurement could not be made.
#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include <lumr/core/error.hpp>

#include "heat_steps.hpp"
#include "studies/studies.hpp"
#include "worker.hpp"

namespace lumr::peers {
namespace {

/// An option that takes some of an enumeration's names. Without it, all are chosen.
template <class Enum>
void add_choice(CLI::App& app, const std::string& flag, std::vector<Enum>& chosen, const std::string& help) {
    const std::vector<std::string> all(Names<Enum>::all.begin(), Names<Enum>::all.end());
    const auto choose = [&chosen](const std::vector<std::string>& names) {
        chosen.clear();
        for (const std::string& name : names) chosen.push_back(from_name<Enum>(name).value());
    };
    choose(all);
    app.add_option_function<std::vector<std::string>>(flag, choose, help)->delimiter(',')->check(CLI::IsMember(all));
}

void check(const Plan& plan) {
    const int cells = plan.layout.tiles * plan.layout.cells;
    if (cells < 8 || cells > 16384) throw InputError("--tiles times --cells must be from 8 to 16384");
    if (!(plan.tolerance > 0 && plan.tolerance < 1)) throw InputError("--tol must be between 0 and 1");
}

/// The comparison on a cube has defaults of its own, where the command line says nothing.
Plan plan_for_cube(Plan plan, const CLI::App& app) {
    if (app.count("--tiles") == 0) plan.layout.tiles = 8;
    if (app.count("--cases") == 0) plan.cases.assign(cases_on_cube.begin(), cases_on_cube.end());
    if (app.count("--solvers") == 0) std::erase(plan.contenders, Contender::direct);
    if (!std::ranges::all_of(plan.cases, [](Case which) { return std::ranges::count(cases_on_cube, which) > 0; }))
        throw InputError("in three dimensions the cases are poisson, variable and jumps");
    if (plan.layout.tiles * plan.layout.cells > 512)
        throw InputError("in three dimensions, --tiles times --cells must be at most 512");
    return plan;
}

/// The study on ranks has others.
Plan plan_for_ranks(Plan plan, const CLI::App& app) {
    if (app.count("--threads") + app.count("--solvers") + app.count("--tune") > 0) {
        throw InputError("ranks runs lumr and PFMG with one thread a rank: leave out --threads, --solvers and --tune");
    }
    if (app.count("--tiles") == 0) plan.layout.tiles = 128;
    if (app.count("--cases") == 0) plan.cases = {Case::variable};
    if (plan.ranks >= plan.layout.tiles * plan.layout.cells) {
        throw InputError("--ranks must be below --tiles times --cells, so that each of hypre's ranks has a grid row");
    }
    return plan;
}

Plan plan_for_heat(Plan plan, const CLI::App& app) {
    if (app.count("--solvers") > 0) throw InputError("heat runs lumr and PFMG: leave out --solvers");
    if (app.count("--cases") == 0) plan.cases = {Case::poisson, Case::variable};
    if (!std::ranges::all_of(plan.cases, [](Case which) { return which == Case::poisson || which == Case::variable; }))
        throw InputError("the cases of heat are poisson and variable");
    return plan;
}

int print(const Findings& findings, bool json) {
    fmt::print("{}", json ? findings.sheet.json() : findings.sheet.text() + findings.summary);
    for (const std::string& failure : findings.failures) fmt::print(stderr, "lumr-bench: {}\n", failure);
    return findings.failures.empty() ? 0 : 1;
}

int run(int argc, char** argv) {
    Plan plan;
    bool json = false;
    std::string folder;
    CLI::App app("Times lumr, hypre, SuiteSparse and FFTW on the same matrices, and checks every answer.");
    app.add_option("--tiles", plan.layout.tiles, "Tiles along a side")
        ->check(CLI::Range(1, 8192))
        ->capture_default_str();
    app.add_option("--cells", plan.layout.cells, "Cells along a tile")
        ->check(CLI::Range(2, 8192))
        ->capture_default_str();
    app.add_option("--dimension", plan.layout.dimension, "3 for a cube, with 8 tiles and three of the cases")
        ->check(CLI::Range(2, 3))
        ->capture_default_str();
    app.add_option("--rounds", plan.rounds, "Keep the best of these")
        ->check(CLI::Range(1, 1000))
        ->capture_default_str();
    app.add_option("--threads", plan.threads, "For lumr alone")->check(CLI::Range(1, 512))->capture_default_str();
    app.add_option("--tol", plan.tolerance, "Raised for all solvers to the rounding floor")->capture_default_str();
    add_choice(app, "--cases", plan.cases, "Some of the cases, with commas between");
    add_choice(app, "--solvers", plan.contenders, "Some of the solvers, with commas between");
    app.add_flag("--tune", plan.tune, "Also try each PFMG setting one step from the best known");
    app.add_flag("--json", json, "Print an array with an object for each row");
    const auto* alone =
        app.add_subcommand("scaling", "lumr alone: more unknowns, other tiles, refinement, threads")->fallthrough();
    auto* ranks = app.add_subcommand("ranks", "lumr and PFMG on one rank and on several; 128 tiles, case variable")
                      ->fallthrough();
    ranks->add_option("--ranks", plan.ranks, "All on this machine")->check(CLI::Range(2, 512))->capture_default_str();
    auto* heat =
        app.add_subcommand("heat", "lumr and PFMG on time steps with an unchanged matrix; poisson and variable")
            ->fallthrough();
    heat->add_option("--steps", plan.steps, "Of 0.001 each")
        ->check(CLI::Range(untimed_steps + 1, 100'000))
        ->capture_default_str();
    app.require_subcommand(0, 1);
    auto* job = app.add_subcommand("job")->group("");
    job->add_option("folder", folder)->required();
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : 2;
    }
    if (*job) {
        do_job(folder);
        return 0;
    }
    if (plan.layout.dimension == 3) {
        if (*ranks || *alone || *heat)
            throw InputError("scaling, ranks and heat run in two dimensions; leave out --dimension");
        plan = plan_for_cube(plan, app);
    }
    if (*ranks) plan = plan_for_ranks(plan, app);
    check(plan);
    if (*heat) return print(in_time(plan_for_heat(plan, app)), json);
    if (*ranks) {
#ifdef LUMR_WITH_MPI
        return print(across_ranks(plan), json);
#else
        throw InputError("ranks needs lumr built with MPI");
#endif
    }
    if (*alone && app.count("--cases") + app.count("--solvers") + app.count("--tune") > 0) {
        throw InputError("scaling runs lumr on one case: leave out --cases, --solvers and --tune");
    }
    return print(*alone ? scaling(plan) : compare(plan), json);
}

}  // namespace
}  // namespace lumr::peers

int main(int argc, char** argv) {
    try {
        return lumr::peers::run(argc, argv);
    } catch (const std::exception& error) {
        fmt::print(stderr, "lumr-bench: {}\n", error.what());
        return dynamic_cast<const lumr::InputError*>(&error) != nullptr ? 2 : 3;
    }
}
