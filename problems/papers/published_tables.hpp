// The sixteen tables of Gropp & Keyes (1989), one source file for each subject. `published_table` is the way in.
#pragma once

#include <string>
#include <vector>

#include <lumr/problems/papers/experiment.hpp>

namespace lumr::gropp_keyes_1989 {

/// The entries of a row, from left to right.
using Values = std::vector<double>;

/// Adds the figures of problems 1, 2, ..., each run as `run` is. A column is headed by `prefix` and the problem.
inline void add_problems(PublishedTable& table, const std::string& row, Quantity quantity, Experiment run,
                         const Values& values, const std::string& prefix = "") {
    run.problem = 0;
    for (const double value : values) {
        ++run.problem;
        table.figures.push_back({row, prefix + "#" + std::to_string(run.problem), quantity, run, value});
    }
}

// published_granularity.cpp: the numbers of tiles and of cells.
PublishedTable table_1();
PublishedTable table_2();
PublishedTable table_3();
PublishedTable table_9();
PublishedTable table_10();

// published_refinement.cpp: local against global refinement.
PublishedTable table_4();
PublishedTable table_5();
PublishedTable table_6();
PublishedTable table_7();
PublishedTable table_8();

// published_preconditioners.cpp: other blocks, strips, and no decomposition.
PublishedTable table_11();
PublishedTable table_12();
PublishedTable table_13();
PublishedTable table_14();
PublishedTable table_15();
PublishedTable table_16();

}  // namespace lumr::gropp_keyes_1989
