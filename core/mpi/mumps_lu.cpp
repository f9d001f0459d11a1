#include <lumr/core/mpi/mumps_lu.hpp>

#include <dmumps_c.h>
#include <fmt/format.h>
#include <algorithm>
#include <mutex>
#include <optional>

#include <lumr/core/error.hpp>
#include <lumr/core/mpi/lock_on_all.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/support/host_state.hpp>

namespace lumr {
namespace {

/// MUMPS works in global variables, so a process may be in one call of it at a time.
std::mutex mumps_mutex;

class MumpsLu final : public Operator {
public:
    explicit MumpsLu(MPI_Comm ranks) : ranks_(ranks) {
        state_.comm_fortran = static_cast<MUMPS_INT>(MPI_Comm_c2f(ranks));
        state_.par = 1;  // The first rank works too.
        check(run(Job::start));
        for (const int stream : {1, 2, 3, 4}) control(stream) = 0;
        control(18) = 3;  // Each rank gives some entries.
    }
    MumpsLu(const MumpsLu&) = delete;
    MumpsLu& operator=(const MumpsLu&) = delete;
    ~MumpsLu() override {
        if (!mpi_is_running()) return;
        // The other ranks may be anywhere, as when this one has run out of memory. The last job only frees what this
        // rank holds, but first compares notes over the communicator that it is given; so it is given this rank alone.
        state_.comm_fortran = static_cast<MUMPS_INT>(MPI_Comm_c2f(MPI_COMM_SELF));
        const std::scoped_lock lock(mumps_mutex);
        call(Job::end);
    }

    void factor(int size, const std::vector<SparseMatrix::Entry>& entries) {
        state_.n = size;
        if (size == 0) return;
        if (!holds_on_all(ranks_, reserve(entries.size()))) throw std::bad_alloc();
        for (const auto& [row, column, value] : entries) {
            rows_.push_back(row + 1);
            columns_.push_back(column + 1);
            values_.push_back(value);
        }
        state_.nnz_loc = std::ssize(values_);
        state_.irn_loc = rows_.data();
        state_.jcn_loc = columns_.data();
        state_.a_loc = values_.data();
        check(run(Job::analyse));
        int status = run(Job::factor);
        // Pivoting may need more room than the analysis foresaw.
        for (int attempt = 0; attempt < 5 && (status == -8 || status == -9 || status == -17 || status == -20);
             ++attempt) {
            control(14) = 2 * control(14) + 50;
            status = run(Job::factor);
        }
        check(status);
    }

    void apply(std::span<const double> in, std::span<double> out) const override {
        if (state_.n == 0) return;
        MPI_Reduce(in.data(), out.data(), state_.n, MPI_DOUBLE, MPI_SUM, 0, ranks_);
        state_.rhs = out.data();
        check(run(Job::solve));
        MPI_Bcast(out.data(), state_.n, MPI_DOUBLE, 0, ranks_);
    }

private:
    enum class Job { end = -2, start = -1, analyse = 1, factor = 2, solve = 3 };

    /// The manual numbers the controls from 1.
    MUMPS_INT& control(int number) { return state_.icntl[number - 1]; }

    /// False if the memory could not be had.
    bool reserve(std::size_t entries) try {
        rows_.reserve(entries);
        columns_.reserve(entries);
        values_.reserve(entries);
        return true;
    } catch (const std::bad_alloc&) {
        return false;
    }

    /// On all ranks together. Returns the status, which they share.
    int run(Job job) const {
        const auto lock = lock_on_all(mumps_mutex, ranks_);
        std::optional<HostStateGuard> guard;
        if (job == Job::analyse) guard.emplace();  // Its orderings draw from rand(), and METIS may be one of them.
        call(job);
        return state_.infog[0];
    }

    void call(Job job) const {
        const ThreadScope serial(1);
        state_.job = static_cast<MUMPS_INT>(job);
        dmumps_c(&state_);
    }

    static void check(int status) {
        if (status == -6 || status == -10) throw ZeroPivotError("the coarse system is singular");
        if (status < 0)
            throw ResourceError(
                fmt::format("MUMPS failed with error {}, most likely for want of memory; use more machines, or fewer "
                            "tiles, cells or levels",
                            status));
    }

    MPI_Comm ranks_;
    mutable DMUMPS_STRUC_C state_{};
    std::vector<MUMPS_INT> rows_;
    std::vector<MUMPS_INT> columns_;
    std::vector<double> values_;
};

}  // namespace

std::unique_ptr<Operator> mumps_lu(MPI_Comm ranks, int size, const std::vector<SparseMatrix::Entry>& entries) {
    auto lu = std::make_unique<MumpsLu>(ranks);
    lu->factor(size, entries);
    return lu;
}

}  // namespace lumr
