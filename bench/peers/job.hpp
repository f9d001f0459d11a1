// One measurement: a solver on a case.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <vector>

#include "cases.hpp"
#include "grid_system.hpp"

namespace lumr::peers {

enum class Contender { lumr, pfmg, boomeramg, direct, fft, matvec };

struct Job {
    Contender contender = Contender::lumr;
    Case which = Case::poisson;
    Layout layout = {};
    double tolerance = 1e-8;
    int threads = 1;           ///< For lumr; the peers have one.
    Tuning tuning = {};        ///< For PFMG.
    bool wants_answer = true;  ///< For lumr; a refined layout has no vector of unknowns to give.
    int ranks = 0;             ///< For lumr and hypre: how many `mpiexec` starts. With 0, a plain process does the job.
    int steps = 0;             ///< For lumr and PFMG: so many steps of the heat equation, in place of one solve.
    bool predicts = true;      ///< Whether PFMG starts those from lumr's prediction, or from the last state.
};

struct Figures {
    double seconds = 0;  ///< Set-up and solve, on the slowest rank.
    int iterations = 0;

    // For lumr alone.
    double whole_seconds = 0;     ///< From the problem's text to the solution's figures.
    double peak_bytes = 0;        ///< Resident, of the largest rank's whole process.
    double early_peak_bytes = 0;  ///< The same after the first few time steps.
    std::int64_t unknowns = 0;
    double reported_residual = 0;
    bool converged = false;
    Method solver_used = Method::automatic;
};

struct Outcome {
    Figures figures;
    std::vector<double> x;
};

}  // namespace lumr::peers

template <>
struct lumr::Names<lumr::peers::Contender> {
    static constexpr std::array all{"lumr", "pfmg", "boomeramg", "direct", "fft", "matvec"};
};
