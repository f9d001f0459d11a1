// The solvers that lumr is measured against. Each copies the system into its own layout, starts the clock, sets up,
// solves from a zero guess, and stops the clock before it frees anything. Each throws `Error` if its library fails.
#pragma once

#include <mpi.h>
#include <functional>
#include <vector>

#include "grid_system.hpp"
#include "tuning.hpp"

namespace lumr::peers {

struct Answer {
    double seconds = 0;
    int iterations = 0;
    std::vector<double> x = {};
};

/// MPI and hypre, started for as long as it lives. Once in a process.
class HypreSession {
public:
    HypreSession();
    HypreSession(const HypreSession&) = delete;
    HypreSession& operator=(const HypreSession&) = delete;
    ~HypreSession();
};

// Every rank calls these with the whole system and solves for a slab of grid rows. All get the whole answer, and the
// time of the slowest.
Answer solve_by_pfmg(const GridSystem& system, const Tuning& tuning, double tolerance, MPI_Comm ranks);
/// BoomerAMG inside PCG or BiCGSTAB: with its default settings, but for one level of aggressive coarsening on a cube.
Answer solve_by_boomeramg(const GridSystem& system, bool symmetric, double tolerance, MPI_Comm ranks);

/// PFMG alone on one rank, set up once. The clock runs during each solve only, and not for the copies in and out.
using RepeatedSolve = std::function<Answer(const std::vector<double>& load, const std::vector<double>& guess)>;
RepeatedSolve set_up_pfmg(const GridSystem& system, const Tuning& tuning, double tolerance);

Answer solve_by_cholmod(const GridSystem& system);
Answer solve_by_umfpack(const GridSystem& system);

/// For a constant symmetric stencil on a square. FFTW's plan depends on the size alone, and is not timed.
Answer solve_by_fft(const GridSystem& system);

/// No solver, but a unit of work: the best time of a few products with the arrays of weights.
Answer time_product(const GridSystem& system);

}  // namespace lumr::peers
