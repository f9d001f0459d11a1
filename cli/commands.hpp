// The commands of the program, each with the arguments that the command line fills in. They throw what goes wrong.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <lumr/cli/run/problem_flags.hpp>
#include <lumr/cli/run/study_output.hpp>

namespace lumr::cli {

enum class ExitStatus { success = 0, not_converged = 1, bad_input = 2, no_resource = 3 };

struct SolveArguments {
    std::string problem;
    ProblemFlags flags;
    std::optional<std::string> output;
    std::optional<std::string> csv;
    std::optional<std::string> plot;
    std::optional<std::string> plot_kind;
    std::vector<std::string> slices;
    bool json = false;
};
ExitStatus solve(const SolveArguments& arguments);

struct SuiteArguments {
    std::vector<std::string> problems;  ///< None for the paper's twelve.
    ProblemFlags flags;
    std::optional<std::string> plot;
    bool json = false;
};
ExitStatus suite(const SuiteArguments& arguments);

struct PlotArguments {
    std::string result;
    std::string output;
    std::optional<std::string> time;
    std::optional<std::string> kind;
    std::vector<std::string> slices;
};
ExitStatus plot(const PlotArguments& arguments);

struct ShowArguments {
    std::optional<std::string> name;
};
ExitStatus show(const ShowArguments& arguments);

struct BenchArguments {
    std::vector<int> cells{4, 8, 16, 32};
    int tiles = 4;  ///< Along each side of one thread's square of tiles.
    int threads = 0;
    double seconds = 0.03;  ///< For each case.
    std::optional<std::string> plot;
    StudyOutput output;
};
ExitStatus bench_vector(const BenchArguments& arguments);

struct StudyTableArguments {
    std::vector<std::string> tables;  ///< Numbers, or "all".
    ProblemFlags flags;
    StudyOutput output;
};
ExitStatus study_table(const StudyTableArguments& arguments);

struct StudyRefineArguments {
    std::string problem;
    ProblemFlags flags;
    std::optional<int> levels;           ///< By default the map's highest, and at least 2.
    std::int64_t max_cells = 2'000'000;  ///< Global refinement stops short of a grid with more.
    bool no_adaptive = false;
    std::optional<std::string> plot;
    StudyOutput output;
};
ExitStatus study_refine(const StudyRefineArguments& arguments);

struct StudyCompareArguments {
    std::optional<std::string> problem;  ///< None for the papers' own cases.
    ProblemFlags flags;
    bool small = false;
    StudyOutput output;
};
ExitStatus study_compare(const StudyCompareArguments& arguments);

struct MatrixArguments {
    std::string matrix;
    std::optional<std::string> rhs;
    std::optional<std::string> parts;
    ProblemFlags flags;
    std::optional<std::string> output;
    bool json = false;
};
ExitStatus matrix(const MatrixArguments& arguments);

struct EulerArguments {
    std::string mesh;
    std::optional<std::string> mach;
    std::optional<std::string> alpha;
    std::optional<std::string> up;
    std::optional<std::string> area;
    std::vector<std::string> walls;
    std::vector<std::string> open;
    std::optional<std::string> fineness;   ///< Of a built-in mesh,
    std::optional<std::string> dimension;  ///< and of the ramp.
    std::optional<std::string> order;
    std::optional<std::string> reduction;
    std::optional<std::string> max_steps;
    std::optional<std::string> max_cfl;
    std::optional<std::string> parts;
    ProblemFlags flags;
    std::optional<std::string> output;
    std::optional<std::string> plot;
    bool json = false;
};
ExitStatus euler_flow(const EulerArguments& arguments);

struct StudyEulerArguments {
    bool small = false;
    bool whole = false;  ///< Every preconditioner takes all steps, where it is otherwise given a sample of them.
    std::optional<std::string> paper;
    ProblemFlags flags;
    StudyOutput output;
};
ExitStatus study_euler(const StudyEulerArguments& arguments);

/// Reads the command line and runs the command that it names.
ExitStatus run_command_line(int argc, const char* const* argv);

}  // namespace lumr::cli
