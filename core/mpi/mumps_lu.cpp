#include <lumr/core/mpi/mumps_lu.hpp>

#include <dmumps_c.h>
#include <fmt/format.h>
#include <algorithm>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel.hpp>

namespace lumr {
namespace {

class MumpsLu final : public Operator {
public:
    explicit MumpsLu(MPI_Comm ranks) : ranks_(ranks) {
        state_.comm_fortran = static_cast<MUMPS_INT>(MPI_Comm_c2f(ranks));
        state_.par = 1;  // The first rank works too.
        run(Job::start);
        for (const int stream : {1, 2, 3, 4}) control(stream) = 0;
        control(18) = 3;  // Each rank gives some entries.
    }
    MumpsLu(const MumpsLu&) = delete;
    MumpsLu& operator=(const MumpsLu&) = delete;
    ~MumpsLu() override {
        if (mpi_is_running()) run(Job::end);
    }

    void factor(int size, const std::vector<SparseMatrix::Entry>& entries) {
        state_.n = size;
        if (size == 0) return;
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

    /// Returns the status, which all ranks share.
    int run(Job job) const {
        const ThreadScope serial(1);
        state_.job = static_cast<MUMPS_INT>(job);
        dmumps_c(&state_);
        return state_.infog[0];
    }

    static void check(int status) {
        if (status == -6 || status == -10) throw ZeroPivotError("the coarse system is singular");
        if (status < 0)
            throw ResourceError(fmt::format("MUMPS failed with error {}, most likely for want of memory", status));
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
