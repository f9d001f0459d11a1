#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>
#include <HYPRE_struct_ls.h>
#include <fmt/format.h>
#include <algorithm>
#include <cstdlib>
#include <memory>
#include <numeric>

#include <lumr/core/error.hpp>
#include <lumr/core/support/stopwatch.hpp>

#include "contenders.hpp"

namespace lumr::peers {
namespace {

constexpr int max_iterations = 200;

/// Holds one of hypre's objects, and passes for it in calls.
template <class Handle>
class Owned {
public:
    explicit Owned(HYPRE_Int (*destroy)(Handle)) : destroy_(destroy) {}
    Owned(const Owned&) = delete;
    Owned& operator=(const Owned&) = delete;
    ~Owned() {
        if (handle_ != nullptr) destroy_(handle_);
    }

    Handle* address() { return &handle_; }
    operator Handle() const { return handle_; }

private:
    Handle handle_ = nullptr;
    HYPRE_Int (*destroy_)(Handle);
};

/// One rank's share of the grid: whole rows or planes, so its unknowns are consecutive.
struct Slab {
    MPI_Comm ranks;
    int first = 0;  ///< Its first unknown.
    int count = 0;
    /// Its corners. Points are numbered from 1 because PFMG coarsens to even numbers, and the boundary is then at one.
    std::array<HYPRE_Int, max_axes> low{1, 1, 1};
    std::array<HYPRE_Int, max_axes> high{};

    Slab(const GridSystem& system, MPI_Comm communicator) : ranks(communicator) {
        int rank = 0;
        int size = 1;
        MPI_Comm_rank(ranks, &rank);
        MPI_Comm_size(ranks, &size);
        const int first_row = system.side * rank / size;
        const int end_row = system.side * (rank + 1) / size;
        first = first_row * system.layer();
        count = (end_row - first_row) * system.layer();
        high.fill(system.side);
        low[system.dimension - 1] = first_row + 1;
        high[system.dimension - 1] = end_row;
    }

    /// Its part of a vector of all unknowns. hypre's interface knows no const.
    [[nodiscard]] double* part(const std::vector<double>& all) const { return const_cast<double*>(all.data()) + first; }

    [[nodiscard]] Stopwatch start_together() const {
        MPI_Barrier(ranks);
        return {};
    }

    /// Completes an answer of which each rank has its own part, and zeros elsewhere.
    void share(Answer& answer) const {
        // Running out of iterations is no error here: the residual will show it.
        const HYPRE_Int error = HYPRE_GetError() & ~HYPRE_ERROR_CONV;
        if (error != 0) throw Error(fmt::format("hypre failed with error {}", error));
        MPI_Allreduce(MPI_IN_PLACE, answer.x.data(), static_cast<int>(answer.x.size()), MPI_DOUBLE, MPI_SUM, ranks);
        MPI_Allreduce(MPI_IN_PLACE, &answer.seconds, 1, MPI_DOUBLE, MPI_MAX, ranks);
    }
};

/// The system in hypre's structured layout.
struct StructSystem {
    Owned<HYPRE_StructGrid> grid{HYPRE_StructGridDestroy};
    Owned<HYPRE_StructStencil> stencil{HYPRE_StructStencilDestroy};
    Owned<HYPRE_StructMatrix> matrix{HYPRE_StructMatrixDestroy};
    Owned<HYPRE_StructVector> load{HYPRE_StructVectorDestroy};
    Owned<HYPRE_StructVector> x{HYPRE_StructVectorDestroy};

    StructSystem(const GridSystem& system, const Tuning& tuning, Slab slab) {
        HYPRE_StructGridCreate(slab.ranks, system.dimension, grid.address());
        HYPRE_StructGridSetExtents(grid, slab.low.data(), slab.high.data());
        HYPRE_StructGridAssemble(grid);
        fill_matrix(system, tuning, slab);
        for (auto* vector : {&load, &x}) {
            HYPRE_StructVectorCreate(slab.ranks, grid, vector->address());
            HYPRE_StructVectorInitialize(*vector);
            HYPRE_StructVectorSetConstantValues(*vector, 0);
        }
        HYPRE_StructVectorSetBoxValues(load, slab.low.data(), slab.high.data(), slab.part(system.load));
        HYPRE_StructVectorAssemble(load);
        HYPRE_StructVectorAssemble(x);
    }

    void fill_matrix(const GridSystem& system, const Tuning& tuning, Slab slab) {
        const std::span<const Arm> arms = system.arms();
        std::array<HYPRE_Int, all_arms.size()> entries{};
        std::iota(entries.begin(), entries.end(), 0);
        const int stored = tuning.symmetric ? system.dimension + 1 : static_cast<int>(arms.size());
        HYPRE_StructStencilCreate(system.dimension, stored, stencil.address());
        for (int arm = 0; arm < stored; ++arm) {
            std::array<HYPRE_Int, max_axes> offset{};
            std::ranges::copy(arm_offsets[arms[arm]], offset.begin());
            HYPRE_StructStencilSetElement(stencil, arm, offset.data());
        }
        HYPRE_StructMatrixCreate(slab.ranks, grid, stencil, matrix.address());
        HYPRE_StructMatrixSetSymmetric(matrix, tuning.symmetric);
        if (tuning.constant) HYPRE_StructMatrixSetConstantEntries(matrix, stored, entries.data());
        HYPRE_StructMatrixInitialize(matrix);
        for (int arm = 0; arm < stored; ++arm) {
            if (tuning.constant) {
                double weight = system.middle(arms[arm]);
                HYPRE_StructMatrixSetConstantValues(matrix, 1, &entries[arm], &weight);
            } else {
                HYPRE_StructMatrixSetBoxValues(matrix, slab.low.data(), slab.high.data(), 1, &entries[arm],
                                               slab.part(system.weights[arms[arm]]));
            }
        }
        HYPRE_StructMatrixAssemble(matrix);
    }
};

/// The system in hypre's compressed rows.
struct RowSystem {
    Owned<HYPRE_IJMatrix> matrix{HYPRE_IJMatrixDestroy};
    Owned<HYPRE_IJVector> load{HYPRE_IJVectorDestroy};
    Owned<HYPRE_IJVector> x{HYPRE_IJVectorDestroy};
    std::vector<HYPRE_BigInt> rows;

    RowSystem(const GridSystem& system, const Slab& slab) : rows(slab.count) {
        std::iota(rows.begin(), rows.end(), slab.first);
        const int last = slab.first + slab.count - 1;
        HYPRE_IJMatrixCreate(slab.ranks, slab.first, last, slab.first, last, matrix.address());
        HYPRE_IJMatrixSetObjectType(matrix, HYPRE_PARCSR);
        const std::vector<HYPRE_Int> widths(slab.count, 2 * system.dimension + 1);
        HYPRE_IJMatrixSetRowSizes(matrix, widths.data());
        HYPRE_IJMatrixInitialize(matrix);
        for (const HYPRE_BigInt row : rows) {
            std::array<HYPRE_BigInt, all_arms.size()> columns{};
            std::array<double, all_arms.size()> values{};
            HYPRE_Int count = 0;
            system.for_each_in(row, [&](int column, double value) {
                columns[count] = column;
                values[count++] = value;
            });
            HYPRE_IJMatrixSetValues(matrix, 1, &count, &row, columns.data(), values.data());
        }
        HYPRE_IJMatrixAssemble(matrix);
        for (auto* vector : {&load, &x}) {
            HYPRE_IJVectorCreate(slab.ranks, slab.first, last, vector->address());
            HYPRE_IJVectorSetObjectType(*vector, HYPRE_PARCSR);
            HYPRE_IJVectorInitialize(*vector);
        }
        HYPRE_IJVectorSetValues(load, slab.count, rows.data(), slab.part(system.load));
        HYPRE_IJVectorAssemble(load);
        HYPRE_IJVectorAssemble(x);
    }
};

/// What the solvers take in place of an IJ matrix or vector.
template <class Object, class Handle>
Object object_of(const Owned<Handle>& owner, HYPRE_Int (*get)(Handle, void**)) {
    void* object = nullptr;
    get(owner, &object);
    return static_cast<Object>(object);
}

/// The calls in which hypre's methods differ by name alone.
template <class Solver, class Matrix, class Vector>
struct Calls {
    using Step = HYPRE_Int (*)(Solver, Matrix, Vector, Vector);
    HYPRE_Int (*create)(MPI_Comm, Solver*);
    HYPRE_Int (*destroy)(Solver);
    HYPRE_Int (*set_tolerance)(Solver, double);
    HYPRE_Int (*set_max_iterations)(Solver, HYPRE_Int);
    HYPRE_Int (*set_preconditioner)(Solver, Step, Step, Solver);
    Step set_up;
    Step solve;
    HYPRE_Int (*get_iterations)(Solver, HYPRE_Int*);
    HYPRE_Int (*set_two_norm)(Solver, HYPRE_Int) = nullptr;  ///< PCG measures in the preconditioner's norm otherwise.
};

#define LUMR_HYPRE_CALLS(name)                                                                               \
    name##Create, name##Destroy, name##SetTol, name##SetMaxIter, name##SetPrecond, name##Setup, name##Solve, \
        name##GetNumIterations

using StructCalls = Calls<HYPRE_StructSolver, HYPRE_StructMatrix, HYPRE_StructVector>;
using RowCalls = Calls<HYPRE_Solver, HYPRE_ParCSRMatrix, HYPRE_ParVector>;
constexpr StructCalls struct_pcg{LUMR_HYPRE_CALLS(HYPRE_StructPCG), HYPRE_StructPCGSetTwoNorm};
constexpr StructCalls struct_bicgstab{LUMR_HYPRE_CALLS(HYPRE_StructBiCGSTAB)};
constexpr RowCalls row_pcg{LUMR_HYPRE_CALLS(HYPRE_ParCSRPCG), HYPRE_ParCSRPCGSetTwoNorm};
constexpr RowCalls row_bicgstab{LUMR_HYPRE_CALLS(HYPRE_ParCSRBiCGSTAB)};

/// A Krylov method around one multigrid cycle.
template <class Solver, class Matrix, class Vector>
struct Accelerated {
    using Method = Calls<Solver, Matrix, Vector>;
    const Method& krylov;
    Solver cycle;
    typename Method::Step set_up_cycle;
    typename Method::Step apply_cycle;

    Answer solve(Matrix matrix, Vector load, Vector x, double tolerance, const Slab& slab) const {
        Owned<Solver> solver(krylov.destroy);
        krylov.create(slab.ranks, solver.address());
        krylov.set_tolerance(solver, tolerance);
        krylov.set_max_iterations(solver, max_iterations);
        if (krylov.set_two_norm != nullptr) krylov.set_two_norm(solver, 1);
        krylov.set_preconditioner(solver, apply_cycle, set_up_cycle, cycle);

        Stopwatch clock = slab.start_together();
        krylov.set_up(solver, matrix, load, x);
        krylov.solve(solver, matrix, load, x);
        Answer answer{.seconds = clock.lap()};
        krylov.get_iterations(solver, &answer.iterations);
        return answer;
    }
};

void tune(HYPRE_StructSolver pfmg, const Tuning& tuning) {
    HYPRE_StructPFMGSetRelaxType(pfmg, 1 + static_cast<int>(tuning.smoother));
    if (tuning.damping > 0) HYPRE_StructPFMGSetJacobiWeight(pfmg, tuning.damping / 10.0);
    HYPRE_StructPFMGSetRAPType(pfmg, tuning.galerkin ? 0 : 1);
    HYPRE_StructPFMGSetNumPreRelax(pfmg, tuning.sweeps_down);
    HYPRE_StructPFMGSetNumPostRelax(pfmg, tuning.sweeps_up);
    HYPRE_StructPFMGSetSkipRelax(pfmg, tuning.skip);
}

Answer cycle_alone(HYPRE_StructSolver pfmg, const StructSystem& system, double tolerance, const Slab& slab) {
    HYPRE_StructPFMGSetTol(pfmg, tolerance);
    HYPRE_StructPFMGSetMaxIter(pfmg, max_iterations);
    Stopwatch clock = slab.start_together();
    HYPRE_StructPFMGSetup(pfmg, system.matrix, system.load, system.x);
    HYPRE_StructPFMGSolve(pfmg, system.matrix, system.load, system.x);
    Answer answer{.seconds = clock.lap()};
    HYPRE_StructPFMGGetNumIterations(pfmg, &answer.iterations);
    return answer;
}

}  // namespace

HypreSession::HypreSession() {
    ::setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);  // Without mpirun, Open MPI need not start a daemon.
    MPI_Init(nullptr, nullptr);
    HYPRE_Init();
}

HypreSession::~HypreSession() {
    HYPRE_Finalize();
    MPI_Finalize();
}

Answer solve_by_pfmg(const GridSystem& system, const Tuning& tuning, double tolerance, MPI_Comm ranks) {
    Slab slab(system, ranks);
    const StructSystem copy(system, tuning, slab);
    Owned<HYPRE_StructSolver> pfmg(HYPRE_StructPFMGDestroy);
    HYPRE_StructPFMGCreate(ranks, pfmg.address());
    tune(pfmg, tuning);
    HYPRE_StructPFMGSetZeroGuess(pfmg);
    HYPRE_StructPFMGSetTol(pfmg, 0);
    HYPRE_StructPFMGSetMaxIter(pfmg, 1);

    const Accelerated<HYPRE_StructSolver, HYPRE_StructMatrix, HYPRE_StructVector> accelerated{
        tuning.krylov == Krylov::pcg ? struct_pcg : struct_bicgstab, pfmg, HYPRE_StructPFMGSetup,
        HYPRE_StructPFMGSolve};
    Answer answer = tuning.krylov == Krylov::none ? cycle_alone(pfmg, copy, tolerance, slab)
                                                  : accelerated.solve(copy.matrix, copy.load, copy.x, tolerance, slab);
    answer.x.resize(system.size());
    HYPRE_StructVectorGetBoxValues(copy.x, slab.low.data(), slab.high.data(), slab.part(answer.x));
    slab.share(answer);
    return answer;
}

RepeatedSolve set_up_pfmg(const GridSystem& system, const Tuning& tuning, double tolerance) {
    const Slab whole(system, MPI_COMM_SELF);
    const auto copy = std::make_shared<StructSystem>(system, tuning, whole);
    const auto pfmg = std::make_shared<Owned<HYPRE_StructSolver>>(HYPRE_StructPFMGDestroy);
    HYPRE_StructPFMGCreate(whole.ranks, pfmg->address());
    tune(*pfmg, tuning);
    HYPRE_StructPFMGSetNonZeroGuess(*pfmg);
    HYPRE_StructPFMGSetTol(*pfmg, tolerance);
    HYPRE_StructPFMGSetMaxIter(*pfmg, max_iterations);
    HYPRE_StructPFMGSetup(*pfmg, copy->matrix, copy->load, copy->x);
    return [whole, copy, pfmg](const std::vector<double>& load, const std::vector<double>& guess) {
        Slab slab = whole;
        HYPRE_StructVectorSetBoxValues(copy->load, slab.low.data(), slab.high.data(), slab.part(load));
        HYPRE_StructVectorSetBoxValues(copy->x, slab.low.data(), slab.high.data(), slab.part(guess));
        Answer answer{.x = std::vector<double>(guess.size())};
        Stopwatch clock;
        HYPRE_StructPFMGSolve(*pfmg, copy->matrix, copy->load, copy->x);
        answer.seconds = clock.lap();
        HYPRE_StructPFMGGetNumIterations(*pfmg, &answer.iterations);
        HYPRE_StructVectorGetBoxValues(copy->x, slab.low.data(), slab.high.data(), answer.x.data());
        slab.share(answer);
        return answer;
    };
}

Answer solve_by_boomeramg(const GridSystem& system, bool symmetric, double tolerance, MPI_Comm ranks) {
    const Slab slab(system, ranks);
    const RowSystem copy(system, slab);
    Owned<HYPRE_Solver> amg(HYPRE_BoomerAMGDestroy);
    HYPRE_BoomerAMGCreate(amg.address());
    HYPRE_BoomerAMGSetTol(amg, 0);
    HYPRE_BoomerAMGSetMaxIter(amg, 1);
    if (system.dimension == 3) HYPRE_BoomerAMGSetAggNumLevels(amg, 1);

    const Accelerated<HYPRE_Solver, HYPRE_ParCSRMatrix, HYPRE_ParVector> accelerated{
        symmetric ? row_pcg : row_bicgstab, amg, HYPRE_BoomerAMGSetup, HYPRE_BoomerAMGSolve};
    Answer answer = accelerated.solve(object_of<HYPRE_ParCSRMatrix>(copy.matrix, HYPRE_IJMatrixGetObject),
                                      object_of<HYPRE_ParVector>(copy.load, HYPRE_IJVectorGetObject),
                                      object_of<HYPRE_ParVector>(copy.x, HYPRE_IJVectorGetObject), tolerance, slab);
    answer.x.resize(system.size());
    HYPRE_IJVectorGetValues(copy.x, slab.count, copy.rows.data(), slab.part(answer.x));
    slab.share(answer);
    return answer;
}

}  // namespace lumr::peers
