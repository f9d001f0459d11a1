// The grammar of the command line and its help. No other file includes CLI11, which is slow to compile.
#include <CLI/CLI.hpp>
#include <memory>
#include <sstream>

#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/ranks.hpp>
#include <lumr/lumr.hpp>

namespace lumr::cli {
namespace {

/// Makes `command` call `run` and leave its outcome in `status`. Bind its options to the returned arguments.
template <class Arguments>
Arguments& on_run(CLI::App& command, ExitStatus (*run)(const Arguments&), ExitStatus& status) {
    const auto arguments = std::make_shared<Arguments>();
    command.callback([arguments, run, &status, name = command.get_name()] {
        if (name == "solve" || name == "suite" || name == "matrix" || name == "euler") {
            if (const char* warning = join_ranks()) print_warning(warning);
        } else if (name != "show" && is_one_of_several()) {
            throw InputError(name + " runs in one process; start it without mpirun, or set LUMR_MPI=off");
        }
        status = run(*arguments);
    });
    return *arguments;
}

/// An option with one value; if it is given twice, the later wins.
void add_value(CLI::App& command, const std::string& name, const std::string& placeholder,
               std::optional<std::string>& value, const std::string& help) {
    command
        .add_option_function<std::string>(
            name, [&value](const std::string& text) { value = text; }, help)
        ->type_name(placeholder)
        ->take_last();
}

/// An option that may be repeated, with one value each time.
void add_values(CLI::App& command, const std::string& name, const std::string& placeholder,
                std::vector<std::string>& values, const std::string& help) {
    command.add_option(name, values, help)->type_name(placeholder)->allow_extra_args(false);
}

std::string all_methods() {
    std::string methods;
    for (const char* name : Names<Method>::all) methods.append(methods.empty() ? "" : ", ").append(name);
    return methods;
}

/// A command with `methods` of its own has no problem file.
void add_solver_flags(CLI::App& command, ProblemFlags& flags, const std::optional<std::string>& methods = {}) {
    add_value(command, "--method", "NAME", flags.method, "One of: " + methods.value_or(all_methods()));
    add_value(command, "--tol", "T", flags.tolerance, "Stop at this relative residual");
    add_value(command, "--max-iterations", "N", flags.max_iterations, "Give up after this many iterations");
    add_value(command, "--threads", "N", flags.threads,
              "Threads to use; by default OpenMP's choice, or fewer for a small problem");
    add_values(command, "--set", "KEY=VALUE", flags.settings,
               methods ? "Set solver.key; repeatable" : "Set section.key of the problem file; repeatable");
}

void add_picture_flags(CLI::App& command, std::optional<std::string>& kind, std::vector<std::string>& slices) {
    add_value(command, "--plot-kind", "KIND", kind, "What to draw: solution (the default), error, levels, history");
    add_values(command, "--slice", "z=Z", slices, "In three dimensions, draw this plane across x, y or z; repeatable");
}

void add_problem_flags(CLI::App& command, ProblemFlags& flags) {
    add_value(command, "--tiles", "N|NxM[xK]", flags.tiles, "Tiles along each axis");
    add_value(command, "--cells", "N|NxM[xK]", flags.cells, "Cells along a tile's sides at level 0");
    add_value(command, "--max-level", "L", flags.max_level, "Cap the levels of the map");
    add_values(command, "--probe", "X[,Y[,Z]]", flags.probes, "Report u at this point; repeatable");
    add_solver_flags(command, flags);
}

void add_solve(CLI::App& app, ExitStatus& status) {
    CLI::App& command = *app.add_subcommand("solve", "Solve a problem file or a built-in problem");
    auto& arguments = on_run(command, solve, status);
    command.add_option("PROBLEM", arguments.problem, "A file, or a name from `lumr show`")->type_name("")->required();
    add_problem_flags(command, arguments.flags);
    add_value(command, "--adapt", "ERROR", arguments.flags.adapt, "Refine until the estimated max error is below this");
    add_value(command, "-o,--output", "FILE.h5", arguments.output, "Store the solution as HDF5, at every output time");
    add_value(command, "--csv", "FILE", arguments.csv, "Write a transient problem's figures at its output times");
    add_value(command, "--plot", "FILE", arguments.plot, "Draw a picture, as .png or .svg");
    add_picture_flags(command, arguments.plot_kind, arguments.slices);
    command.add_flag("--json", arguments.json, "Print the report as JSON");
    command.footer(R"(Examples:
  lumr solve gk5 --tiles 16 --cells 32
  lumr solve gk8-local --max-level 2 --probe 0.5,0.5 --json
  lumr solve plate.toml --set equation.k=45 -o plate.h5
  lumr solve plate.toml --set time.end=60 --set time.outputs=20 --csv series.csv --plot series.png)");
}

void add_suite(CLI::App& app, ExitStatus& status) {
    CLI::App& command = *app.add_subcommand("suite", "Solve the problems of Gropp & Keyes, beside their counts");
    auto& arguments = on_run(command, suite, status);
    command.add_option("NAME", arguments.problems, "Built-in problems; by default gk1 to gk12")->type_name("");
    add_problem_flags(command, arguments.flags);
    add_value(command, "--plot", "FILE", arguments.plot, "Draw the convergence histories, as .png or .svg");
    command.add_flag("--json", arguments.json, "Print the reports as a JSON array");
    command.footer(R"(The defaults are the paper's: --method gropp-keyes --tol 1e-5.

Examples:
  lumr suite
  lumr suite gk1 gk8 --tiles 16 --cells 8 --json)");
}

void add_plot(CLI::App& app, ExitStatus& status) {
    CLI::App& command = *app.add_subcommand("plot", "Draw a stored result");
    auto& arguments = on_run(command, plot, status);
    command.add_option("RESULT", arguments.result, "A file from `lumr solve -o`")->type_name("")->required();
    command.add_option("-o,--output", arguments.output, "The picture, as .png or .svg")->type_name("FILE")->required();
    add_value(command, "--time", "T", arguments.time,
              "Draw this output time of a transient result; by default the last");
    add_picture_flags(command, arguments.kind, arguments.slices);
    command.footer(R"(Examples:
  lumr plot corner.h5 -o corner.png
  lumr plot corner.h5 --plot-kind error -o error.svg
  lumr plot run.h5 --time 30 -o halfway.png)");
}

void add_show(CLI::App& app, ExitStatus& status) {
    CLI::App& command = *app.add_subcommand("show", "Print a built-in problem as a problem file, or list them");
    auto& arguments = on_run(command, show, status);
    add_value(command, "NAME", "", arguments.name, "A built-in problem");
    command.footer(R"(Examples:
  lumr show
  lumr show gk8-local > corner.toml)");
}

void add_study_output(CLI::App& command, StudyOutput& output) {
    add_value(command, "--csv", "FILE", output.csv, "Write the results as CSV too");
    command.add_flag("--json", output.json, "Print the results as a JSON array");
}

void add_bench(CLI::App& app, ExitStatus& status) {
    CLI::App& bench = *app.add_subcommand("bench", "Measure the kernels")->require_subcommand(1);
    bench.footer("Examples:\n  lumr bench vector");
    CLI::App& command =
        *bench.add_subcommand("vector", "Scalar, within-tile, lock-step and LAPACK kernels side by side");
    auto& arguments = on_run(command, bench_vector, status);
    command.add_option("--cells", arguments.cells, "Cells along a tile's side")->capture_default_str();
    command.add_option("--tiles", arguments.tiles, "Each thread works on N x N tiles")->capture_default_str();
    command.add_option("--threads", arguments.threads, "Threads to try beside one; by default, all");
    command.add_option("--seconds", arguments.seconds, "Time for each case")->capture_default_str();
    add_value(command, "--plot", "FILE", arguments.plot, "Draw the widest instructions on one thread, as PNG or SVG");
    add_study_output(command, arguments.output);
    command.footer(R"(Examples:
  lumr bench vector --plot kernels.png
  lumr bench vector --cells 8 16 --tiles 32 --json)");
}

void add_study_table(CLI::App& study, ExitStatus& status) {
    CLI::App& command = *study.add_subcommand("table", "Recompute tables of Gropp & Keyes beside the published ones");
    auto& arguments = on_run(command, study_table, status);
    command.add_option("N", arguments.tables, "Tables from 1 to 16, or all")->type_name("")->required();
    add_solver_flags(command, arguments.flags);
    add_study_output(command, arguments.output);
    command.footer(R"(Examples:
  lumr study table 1
  lumr study table 4 5 --set solver.form=symmetric
  lumr study table all --csv tables.csv)");
}

void add_study_refine(CLI::App& study, ExitStatus& status) {
    CLI::App& command = *study.add_subcommand("refine", "Compare global, local and adaptive refinement");
    auto& arguments = on_run(command, study_refine, status);
    command.add_option("PROBLEM", arguments.problem, "A file, or a name from `lumr show`")->type_name("")->required();
    command.add_option("--levels", arguments.levels, "Refine up to this level; by default the map's highest, or 2")
        ->check(CLI::Range(1, Tessellation::max_level).description(""))
        ->type_name("L")
        ->take_last();
    command
        .add_option("--max-cells", arguments.max_cells,
                    "Refine globally up to this many cells in all; by default 2000000")
        ->check(CLI::Range(std::int64_t{1}, std::int64_t{1} << 40).description(""))
        ->type_name("N")
        ->take_last();
    add_problem_flags(command, arguments.flags);
    add_value(command, "--adapt", "ERROR", arguments.flags.adapt,
              "Adapt to this error; by default to a tenth of the other grids' least");
    command.add_flag("--no-adaptive", arguments.no_adaptive, "Leave adaptive refinement out");
    add_value(command, "--plot", "FILE", arguments.plot, "Draw the error against the unknowns, as .png or .svg");
    add_study_output(command, arguments.output);
    command.footer(R"(Examples:
  lumr study refine gk8-local --plot corner.png
  lumr study refine plate.toml --levels 3 --probe 0.5,0.5 --csv plate.csv)");
}

void add_study_compare(CLI::App& study, ExitStatus& status) {
    CLI::App& command = *study.add_subcommand("compare", "Recompute the companion papers' tables, or try all methods");
    auto& arguments = on_run(command, study_compare, status);
    add_value(command, "PROBLEM", "", arguments.problem, "A file or a built-in problem for every method to solve");
    command.add_flag("--small", arguments.small, "Only the cheapest of the papers' cases");
    add_problem_flags(command, arguments.flags);
    add_study_output(command, arguments.output);
    command.footer(R"(Examples:
  lumr study compare --small
  lumr study compare gk5 --tiles 16 --csv methods.csv)");
}

void add_matrix(CLI::App& app, ExitStatus& status) {
    CLI::App& command = *app.add_subcommand("matrix", "Solve a linear system from Matrix Market files");
    auto& arguments = on_run(command, matrix, status);
    command.add_option("MATRIX", arguments.matrix, "A square, real matrix")->type_name("")->required();
    add_value(command, "--rhs", "FILE", arguments.rhs, "The right-hand side; by default the matrix times ones");
    add_value(command, "--parts", "M", arguments.parts, "Subdomains for METIS to make");
    add_solver_flags(command, arguments.flags,
                     "auto, direct, ilu, milu, schwarz, acm1, acm2, asc, hybrid, balancing, amg");
    add_value(command, "-o,--output", "FILE", arguments.output, "Write the solution, as an array");
    command.add_flag("--json", arguments.json, "Print the report as JSON");
    command.footer(R"(Examples:
  lumr matrix A.mtx --rhs b.mtx -o x.mtx
  lumr matrix A.mtx --method acm2 --parts 16 --set solver.aggregates=4)");
}

void add_euler(CLI::App& app, ExitStatus& status) {
    CLI::App& command = *app.add_subcommand("euler", "Compute a steady compressible flow on triangles or tetrahedra");
    auto& arguments = on_run(command, euler_flow, status);
    command.add_option("MESH", arguments.mesh, "An SU2 file, or naca, ramp or wing")->type_name("")->required();
    add_value(command, "--mach", "M", arguments.mach, "The free stream's Mach number; by default 0.8, and 2 for ramp");
    add_value(command, "--alpha", "DEGREES", arguments.alpha, "The angle of attack; by default 0");
    add_value(command, "--up", "AXIS", arguments.up, "The axis of lift: y, z");
    add_value(command, "--area", "A", arguments.area, "The reference area; by default a chord of 1 times the span");
    add_values(command, "--wall", "MARKER", arguments.walls, "Make this marker a wall; repeatable");
    add_values(command, "--open", "MARKER", arguments.open, "Open this marker to the free stream; repeatable");
    add_value(command, "--fineness", "N", arguments.fineness, "Of a built-in mesh, from 1 to 16; by default 4");
    add_value(command, "--dimension", "D", arguments.dimension, "Of the ramp; 2 or 3");
    add_value(command, "--order", "N", arguments.order, "Of the scheme; 1, or by default 2");
    add_value(command, "--reduction", "R", arguments.reduction, "Of the density's residual; by default 1e-6");
    add_value(command, "--max-steps", "N", arguments.max_steps, "Give up after this many time steps; by default 500");
    add_value(command, "--max-cfl", "C", arguments.max_cfl, "The CFL number doubles up to this; by default 1e5");
    add_value(command, "--parts", "M", arguments.parts, "Subdomains for METIS to make");
    add_solver_flags(command, arguments.flags, "auto, direct, ilu, schwarz, acm1, acm2, asc, hybrid");
    add_value(command, "-o,--output", "FILE", arguments.output, "Store the flow for ParaView, as .vtu or VTKHDF");
    add_value(command, "--plot", "FILE", arguments.plot, "Draw the Mach number and surface pressure, as .png or .svg");
    command.add_flag("--json", arguments.json, "Print the report as JSON");
    command.footer(R"(--method, --tol, --max-iterations and --set solver.KEY=VALUE concern each step's linear system.

Examples:
  lumr euler naca --mach 0.85 --alpha 1 --plot naca.png
  lumr euler ramp --dimension 3 -o ramp.vtu
  lumr euler mesh.su2 --mach 0.8 --alpha 1.25 --method acm2 --parts 16)");
}

void add_study_euler(CLI::App& study, ExitStatus& status) {
    CLI::App& command = *study.add_subcommand("euler", "Compare the companion papers' preconditioners on flows");
    auto& arguments = on_run(command, study_euler, status);
    add_value(command, "--paper", "NAME", arguments.paper, "Only the comparison of one paper: sala, formaggia");
    command.add_flag("--small", arguments.small, "On the coarsest meshes");
    command.add_flag("--whole", arguments.whole, "Let each preconditioner take all steps, not a sample of them");
    add_value(command, "--threads", "N", arguments.flags.threads, "Threads to use");
    add_study_output(command, arguments.output);
    command.footer(R"(Examples:
  lumr study euler --small
  lumr study euler --paper sala --whole --csv sala.csv)");
}

void add_study(CLI::App& app, ExitStatus& status) {
    CLI::App& study = *app.add_subcommand("study", "Recompute the papers' tables, study refinement, compare methods");
    study.require_subcommand(1);
    add_study_table(study, status);
    add_study_refine(study, status);
    add_study_compare(study, status);
    add_study_euler(study, status);
    study.footer("Examples:\n  lumr study table 1\n  lumr study refine gk8-local\n  lumr study compare gk5");
}

}  // namespace

ExitStatus run_command_line(int argc, const char* const* argv) {
    CLI::App app(
        "Solves capacity du/dt - div(k grad u) + b.grad u + c u = f, steady or in time, on tiles with locally "
        "uniform mesh refinement.",
        "lumr");
    app.set_version_flag("--version", "lumr " + std::string(version), "Print the version and exit");
    app.require_subcommand(0, 1);
    app.footer(R"(Examples:
  lumr suite
  lumr show gk8-local > corner.toml
  lumr solve corner.toml --probe 0.5,0.5 -o corner.h5

Exit status: 0 solved, 1 not converged, 2 bad input, 3 a file or memory could not be had.)");

    ExitStatus status = ExitStatus::success;
    add_solve(app, status);
    add_suite(app, status);
    add_show(app, status);
    add_matrix(app, status);
    add_euler(app, status);
    add_plot(app, status);
    add_bench(app, status);
    add_study(app, status);
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& request) {
        std::ostringstream text;
        app.exit(request, text);
        print_result(text.str());
        return ExitStatus::success;
    } catch (const CLI::ParseError& error) {
        std::string command = "lumr";
        for (const CLI::App* chosen = &app; !chosen->get_subcommands().empty();) {
            chosen = chosen->get_subcommands().front();
            command += " " + chosen->get_name();
        }
        throw InputError(std::string(error.what()) + "; see `" + command + " --help`");
    }
    if (app.get_subcommands().empty()) throw InputError("name a command\n\n" + app.help());
    return status;
}

}  // namespace lumr::cli
