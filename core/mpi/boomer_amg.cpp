// `amg_cycle`, by hypre.
#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>
#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>
#include <utility>

#include <lumr/core/algebra/spread_matrix.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/mpi/lock_on_all.hpp>
#include <lumr/core/mpi/mumps_lu.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/parallel/transport.hpp>

namespace lumr {
namespace {

/// hypre keeps its errors and its settings in global variables.
std::mutex hypre_mutex;

/// Starts MPI if nobody has. A host program that has started it keeps it to itself.
void require_mpi() {
    const std::scoped_lock lock(hypre_mutex);
    int started = 0;
    MPI_Initialized(&started);
    if (started == 0) {
        ::setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);  // Without mpirun, Open MPI need not start a daemon.
        int provided = 0;
        MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
        std::atexit([] {
            if (mpi_is_running()) MPI_Finalize();
        });
    }
    if (!mpi_is_running()) throw InputError("algebraic multigrid needs MPI, which this program has ended already");
    [[maybe_unused]] static const HYPRE_Int once = HYPRE_Init();
}

/// By counting: rows are many, and short.
void sort_by_row_and_column(std::vector<SparseMatrix::Entry>& entries) {
    if (entries.empty()) return;
    const auto [first, last] = std::ranges::minmax(entries, {}, &SparseMatrix::Entry::row);
    std::vector<std::size_t> next(last.row - first.row + 2);
    for (const auto& entry : entries) ++next[entry.row - first.row + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<SparseMatrix::Entry> sorted(entries.size());
    for (const auto& entry : entries) sorted[next[entry.row - first.row]++] = entry;
    std::size_t start = 0;
    for (const std::size_t end : next) {
        std::ranges::sort(sorted.data() + std::exchange(start, end), sorted.data() + end, {},
                          [](const auto& entry) { return std::pair(entry.column, entry.value); });
    }
    entries = std::move(sorted);
}

/// Entries as hypre takes them: row by row, and each once.
struct HypreRows {
    explicit HypreRows(std::vector<SparseMatrix::Entry> entries) {
        sort_by_row_and_column(entries);
        for (const auto& [row, column, value] : entries) {
            if (rows.empty() || rows.back() != row) {
                rows.push_back(row);
                counts.push_back(0);
            }
            if (counts.back() == 0 || columns.back() != column) {
                ++counts.back();
                columns.push_back(column);
                values.push_back(0);
            }
            values.back() += value;
        }
    }

    std::vector<HYPRE_BigInt> rows;
    std::vector<HYPRE_Int> counts;
    std::vector<HYPRE_BigInt> columns;
    std::vector<double> values;
};

/// hypre's objects. Freeing them takes no message.
struct HypreObjects {
    HypreObjects() = default;
    HypreObjects(const HypreObjects&) = delete;
    HypreObjects& operator=(const HypreObjects&) = delete;
    ~HypreObjects() {
        if (!mpi_is_running()) return;
        const std::scoped_lock lock(hypre_mutex);
        if (solver != nullptr) HYPRE_BoomerAMGDestroy(solver);
        for (HYPRE_IJVector vector : {load, solution}) {
            if (vector != nullptr) HYPRE_IJVectorDestroy(vector);
        }
        if (matrix != nullptr) HYPRE_IJMatrixDestroy(matrix);
    }

    /// Calls one of BoomerAMG's steps.
    void run(HYPRE_Int (*step)(HYPRE_Solver, HYPRE_ParCSRMatrix, HYPRE_ParVector, HYPRE_ParVector)) const {
        std::array<void*, 3> objects{};
        HYPRE_IJMatrixGetObject(matrix, &objects[0]);
        HYPRE_IJVectorGetObject(load, &objects[1]);
        HYPRE_IJVectorGetObject(solution, &objects[2]);
        const ThreadScope serial(1);  // hypre's smoother changes with its threads.
        step(solver, static_cast<HYPRE_ParCSRMatrix>(objects[0]), static_cast<HYPRE_ParVector>(objects[1]),
             static_cast<HYPRE_ParVector>(objects[2]));
    }

    HYPRE_IJMatrix matrix = nullptr;
    HYPRE_IJVector load = nullptr;
    HYPRE_IJVector solution = nullptr;
    HYPRE_Solver solver = nullptr;
};

class BoomerAmg final : public Operator {
public:
    BoomerAmg(SpreadMatrix given, Coarsening coarsening) : communicator_(given.communicator), rows_(given.own_rows) {
        require_mpi();
        if (const auto handle = communicator_.transport().mpi_handle()) ranks_ = MPI_Comm_f2c(*handle);
        std::iota(rows_.begin(), rows_.end(), given.first_row);
        HypreRows entries(std::move(given.entries));

        const auto lock = take_turn();
        HYPRE_ClearAllErrors();
        const int last = given.first_row + given.own_rows - 1;
        HYPRE_IJMatrixCreate(ranks_, given.first_row, last, given.first_row, last, &hypre_.matrix);
        HYPRE_IJMatrixSetObjectType(hypre_.matrix, HYPRE_PARCSR);
        HYPRE_IJMatrixInitialize(hypre_.matrix);
        HYPRE_IJMatrixAddToValues(hypre_.matrix, static_cast<HYPRE_Int>(entries.rows.size()), entries.counts.data(),
                                  entries.rows.data(), entries.columns.data(), entries.values.data());
        HYPRE_IJMatrixAssemble(hypre_.matrix);
        for (HYPRE_IJVector* vector : {&hypre_.load, &hypre_.solution}) {
            HYPRE_IJVectorCreate(ranks_, given.first_row, last, vector);
            HYPRE_IJVectorSetObjectType(*vector, HYPRE_PARCSR);
            HYPRE_IJVectorInitialize(*vector);
            HYPRE_IJVectorAssemble(*vector);
        }
        HYPRE_BoomerAMGCreate(&hypre_.solver);
        HYPRE_BoomerAMGSetTol(hypre_.solver, 0);
        HYPRE_BoomerAMGSetMaxIter(hypre_.solver, 1);
        if (coarsening == Coarsening::classical) HYPRE_BoomerAMGSetOldDefault(hypre_.solver);
        hypre_.run(HYPRE_BoomerAMGSetup);
        if (const HYPRE_Int error = HYPRE_GetError(); !holds_on_all(ranks_, error == 0))
            throw ZeroPivotError(fmt::format("BoomerAMG cannot coarsen this matrix (hypre's error {})", error));
    }

    void apply(std::span<const double> in, std::span<double> out) const override {
        const auto lock = take_turn();
        const auto count = static_cast<HYPRE_Int>(rows_.size());
        std::ranges::fill(out, 0.0);
        HYPRE_IJVectorSetValues(hypre_.load, count, rows_.data(), in.data());
        HYPRE_IJVectorSetValues(hypre_.solution, count, rows_.data(), out.data());
        hypre_.run(HYPRE_BoomerAMGSolve);
        HYPRE_IJVectorGetValues(hypre_.solution, count, rows_.data(), out.data());
        HYPRE_ClearAllErrors();  // The Krylov method judges the result.
    }

private:
    [[nodiscard]] std::unique_lock<std::mutex> take_turn() const {
        return communicator_.size() == 1 ? std::unique_lock(hypre_mutex) : lock_on_all(hypre_mutex, ranks_);
    }

    Communicator communicator_;
    MPI_Comm ranks_ = MPI_COMM_SELF;
    std::vector<HYPRE_BigInt> rows_;
    HypreObjects hypre_;
};

/// For a problem whose every point is fixed.
class NoUnknowns final : public Operator {
public:
    void apply(std::span<const double> /*in*/, std::span<double> /*out*/) const override {}
};

}  // namespace

bool has_amg() {
    return true;
}

std::unique_ptr<Operator> amg_cycle(SpreadMatrix matrix, Coarsening coarsening) {
    if (matrix.rows == 0) return std::make_unique<NoUnknowns>();
    return std::make_unique<BoomerAmg>(std::move(matrix), coarsening);
}

}  // namespace lumr
