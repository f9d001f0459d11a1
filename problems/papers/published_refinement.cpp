// Tables 4 to 8 of Gropp & Keyes (1989): 8 x 8 tiles, a row for each of the levels 0 to 3.
#include <fmt/format.h>

#include <lumr/problems/papers/published_tables.hpp>

namespace lumr::gropp_keyes_1989 {
namespace {

constexpr int coarsest_cells = 4;

Experiment local_run(int problem, int level) {
    return {.problem = problem, .cells = coarsest_cells, .max_level = level, .tolerance = 1e-8};
}

Experiment global_run(int problem, int level) {
    Experiment run = local_run(problem, 0);
    run.cells = coarsest_cells << level;
    return run;
}

std::string row_name(int level) {
    return std::to_string(coarsest_cells << level);
}

/// The finest global grid did not fit the paper's machine.
struct Outcome {
    std::optional<double> unknowns, error, iterations, seconds;
};

struct RefinementRow {
    Outcome global;
    Outcome local;
    std::optional<double> time_ratio;
};

PublishedTable global_and_local(int problem, const std::vector<RefinementRow>& rows) {
    PublishedTable table{
        fmt::format("Problem {}, refined globally (G) and locally (L): unknowns N, error e, iterations I, seconds T",
                    problem),
        "m"};
    for (int level = 0; level < std::ssize(rows); ++level) {
        const std::string row = row_name(level);
        const auto add = [&](const std::string& suffix, const Experiment& run, const Outcome& outcome) {
            table.figures.push_back({row, "N" + suffix, Quantity::unknowns, run, outcome.unknowns});
            table.figures.push_back({row, "e" + suffix, Quantity::error, run, outcome.error});
            table.figures.push_back({row, "I" + suffix, Quantity::iterations, run, outcome.iterations});
            table.figures.push_back({row, "T" + suffix, Quantity::seconds, run, outcome.seconds});
        };
        const Experiment global = global_run(problem, level);
        const Experiment local = local_run(problem, level);
        add("_G", global, rows[level].global);
        add("_L", local, rows[level].local);
        table.figures.push_back({row, "T_G/T_L", Quantity::seconds, global, rows[level].time_ratio, local});
    }
    return table;
}

struct AtCorner {
    double error, iterations, seconds, error_ratio;
};

struct CornerRow {
    AtCorner problem_8;
    AtCorner problem_9;
};

PublishedTable corner_table(const std::vector<CornerRow>& rows) {
    PublishedTable table{"Local refinement with a fitted corner: error e, iterations I, seconds T; e_L is unfitted",
                         "m"};
    for (int level = 0; level < std::ssize(rows); ++level) {
        const std::string row = row_name(level);
        const auto add = [&](int problem, double exponent, const AtCorner& outcome) {
            const std::string prefix = fmt::format("#{} ", problem);
            const Experiment plain = local_run(problem, level);
            Experiment run = plain;
            run.corner_exponent = exponent;
            table.figures.push_back({row, prefix + "e", Quantity::error, run, outcome.error});
            table.figures.push_back({row, prefix + "I", Quantity::iterations, run, outcome.iterations});
            table.figures.push_back({row, prefix + "T", Quantity::seconds, run, outcome.seconds});
            table.figures.push_back({row, prefix + "e/e_L", Quantity::error, run, outcome.error_ratio, plain});
        };
        add(8, 2.0 / 3, rows[level].problem_8);
        add(9, 1.0 / 3, rows[level].problem_9);
    }
    return table;
}

}  // namespace

// clang-format off
PublishedTable table_4() {
    return global_and_local(7, {
        {{ 1089, 1.58e-4, 26,  3.9}, { 1089, 1.58e-4, 26,  3.9}, 1.00},
        {{ 4225, 3.95e-5, 37, 10.9}, { 2641, 4.15e-5, 46, 12.2}, 0.89},
        {{16641, 9.89e-6, 53, 51.1}, { 5729, 2.06e-5, 65, 31.5}, 1.62},
        {{   {},      {}, {},   {}}, {18049, 1.70e-5, 80, 99.1},   {}},
    });
}

PublishedTable table_5() {
    return global_and_local(8, {
        {{  834, 1.30e-2, 24,  2.7}, { 834, 1.30e-2, 24,  2.7}, 1.00},
        {{ 3202, 8.30e-3, 32,  6.8}, {1818, 8.30e-3, 35,  6.2}, 1.10},
        {{12546, 5.25e-3, 41, 27.1}, {2410, 5.26e-3, 37,  7.6}, 3.57},
        {{   {},      {}, {},   {}}, {4746, 3.33e-3, 41, 16.4},   {}},
    });
}

PublishedTable table_6() {
    return global_and_local(9, {
        {{  834, 6.97e-2, 23,  2.6}, { 834, 6.97e-2, 23,  2.6}, 1.00},
        {{ 3202, 5.65e-2, 37,  8.2}, {1818, 5.66e-2, 34,  5.7}, 1.44},
        {{12546, 4.53e-2, 40, 26.1}, {2410, 4.58e-2, 37,  7.6}, 3.43},
        {{   {},      {}, {},   {}}, {4746, 3.67e-2, 41, 16.5},   {}},
    });
}

PublishedTable table_7() {
    return global_and_local(10, {
        {{  834, 7.35e-1, 22,  2.4}, {  834, 7.35e-1, 22,  2.4}, 1.00},
        {{ 3202, 4.15e-1, 28,  5.7}, { 1610, 4.30e-1, 25,  3.6}, 1.58},
        {{12546, 2.19e-1, 34, 21.5}, { 4698, 2.40e-1, 29,  8.5}, 2.53},
        {{   {},      {}, {},   {}}, {17018, 1.98e-1, 35, 51.6},   {}},
    });
}

PublishedTable table_8() {
    return corner_table({
        {{1.63e-3, 23,  2.5, 0.13}, {2.16e-2, 21,  2.2, 0.31}},
        {{1.04e-3, 61, 13.5, 0.13}, {1.88e-2, 35,  5.8, 0.33}},
        {{6.66e-4, 64, 16.5, 0.13}, {1.61e-2, 36,  7.0, 0.35}},
        {{4.26e-4, 67, 28.5, 0.13}, {1.33e-2, 39, 15.1, 0.36}},
    });
}
// clang-format on

}  // namespace lumr::gropp_keyes_1989
