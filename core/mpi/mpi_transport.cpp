#include <lumr/core/mpi.hpp>

#include <sched.h>
#include <algorithm>
#include <atomic>
#include <climits>

#include <lumr/core/communicator.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/mpi/mumps_lu.hpp>
#include <lumr/core/parallel/transport.hpp>
#include <lumr/core/support/cores.hpp>

namespace lumr {
namespace {

int count_of(std::size_t count) {
    if (count > INT_MAX) throw ResourceError("a message between ranks would be longer than MPI allows");
    return static_cast<int>(count);
}

/// Where each rank's part starts, and then the end.
std::vector<int> starts_of(const std::vector<int>& counts) {
    std::vector<int> starts{0};
    for (const int count : counts) starts.push_back(count_of(static_cast<std::size_t>(starts.back()) + count));
    return starts;
}

/// The cores that the ranks on this machine may use between them, over their number.
int share_of_cores(MPI_Comm ranks) {
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    int count = 1;
    MPI_Comm_size(machine, &count);
    cpu_set_t cores = usable_cores();
    MPI_Allreduce(MPI_IN_PLACE, &cores, sizeof cores, MPI_BYTE, MPI_BOR, machine);
    MPI_Comm_free(&machine);
    return std::max(1, CPU_COUNT(&cores) / count);
}

class MpiTransport final : public Transport {
public:
    explicit MpiTransport(MPI_Comm ranks) : cores_(share_of_cores(ranks)) {
        MPI_Comm_dup(ranks, &ranks_);
        MPI_Comm_rank(ranks_, &rank_);
        MPI_Comm_size(ranks_, &size_);
    }
    MpiTransport(const MpiTransport&) = delete;
    MpiTransport& operator=(const MpiTransport&) = delete;
    ~MpiTransport() override {
        if (mpi_is_running()) MPI_Comm_free(&ranks_);
    }

    [[nodiscard]] int rank() const override { return rank_; }
    [[nodiscard]] int size() const override { return size_; }
    [[nodiscard]] int cores() const override { return cores_; }
    [[nodiscard]] std::optional<int> mpi_handle() const override { return MPI_Comm_c2f(ranks_); }

    [[nodiscard]] std::unique_lock<std::recursive_mutex> claim() const override {
        static std::recursive_mutex all_of_mpi;
        std::unique_lock lock(serves_many_threads_ ? in_use_ : all_of_mpi, std::try_to_lock);
        if (!lock) has_clashed_ = true;
        if (has_clashed_) {
            throw InputError(
                "two threads used MPI through lumr at once, which has spoilt this communicator; start MPI with "
                "MPI_THREAD_MULTIPLE, and call lumr::from_mpi once for each thread");
        }
        return lock;
    }

    void sum(std::span<std::int64_t> values) const override {
        const auto claimed = claim();
        MPI_Allreduce(MPI_IN_PLACE, values.data(), count_of(values.size()), MPI_INT64_T, MPI_SUM, ranks_);
    }

    [[nodiscard]] std::vector<std::byte> gather_all(std::span<const std::byte> mine) const override {
        const auto claimed = claim();
        const int count = count_of(mine.size());
        std::vector<int> counts(size_);
        MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, ranks_);
        const auto starts = starts_of(counts);
        std::vector<std::byte> all(starts.back());
        if (!all.empty())
            MPI_Allgatherv(mine.data(), count, MPI_BYTE, all.data(), counts.data(), starts.data(), MPI_BYTE, ranks_);
        return all;
    }

    [[nodiscard]] std::vector<std::vector<std::int64_t>> swap_lists(
        const std::vector<std::vector<std::int64_t>>& lists) const override {
        const auto claimed = claim();
        std::vector<int> sent_counts;
        std::vector<std::int64_t> sent;
        for (const auto& list : lists) {
            sent_counts.push_back(count_of(list.size()));
            sent.insert(sent.end(), list.begin(), list.end());
        }
        std::vector<int> counts(size_);
        MPI_Alltoall(sent_counts.data(), 1, MPI_INT, counts.data(), 1, MPI_INT, ranks_);
        const auto starts = starts_of(counts);
        std::vector<std::int64_t> received(starts.back());
        MPI_Alltoallv(sent.data(), sent_counts.data(), starts_of(sent_counts).data(), MPI_INT64_T, received.data(),
                      counts.data(), starts.data(), MPI_INT64_T, ranks_);
        std::vector<std::vector<std::int64_t>> result(size_);
        for (int r = 0; r < size_; ++r)
            result[r].assign(received.begin() + starts[r], received.begin() + starts[r + 1]);
        return result;
    }

    void exchange(std::span<const Message> sends, std::span<const Message> receives,
                  const std::function<void()>& meanwhile) const override {
        const auto claimed = claim();
        // The buffers must outlive the messages, also if `meanwhile` throws.
        struct Pending : std::vector<MPI_Request> {
            ~Pending() { MPI_Waitall(static_cast<int>(size()), data(), MPI_STATUSES_IGNORE); }
        } pending;
        for (const auto& [rank, values] : receives) {
            if (!values.empty())
                MPI_Irecv(values.data(), count_of(values.size()), MPI_DOUBLE, rank, 0, ranks_, &pending.emplace_back());
        }
        for (const auto& [rank, values] : sends) {
            if (!values.empty())
                MPI_Isend(values.data(), count_of(values.size()), MPI_DOUBLE, rank, 0, ranks_, &pending.emplace_back());
        }
        meanwhile();
    }

    [[nodiscard]] std::unique_ptr<Operator> factor_together(
        int size, const std::vector<SparseMatrix::Entry>& entries) const override {
        const auto claimed = claim();
        return mumps_lu(ranks_, size, entries);
    }

private:
    MPI_Comm ranks_ = MPI_COMM_NULL;
    int rank_ = 0;
    int size_ = 1;
    int cores_;
    bool serves_many_threads_ = mpi_serves_many_threads();
    mutable std::recursive_mutex in_use_;
    mutable std::atomic<bool> has_clashed_ = false;
};

}  // namespace

Communicator from_mpi(MPI_Comm ranks) {
    if (!mpi_is_running()) throw InputError("MPI is not running; call MPI_Init_thread before lumr::from_mpi");
    if (ranks == MPI_COMM_NULL) throw InputError("lumr::from_mpi was given MPI_COMM_NULL");
    int size = 0;
    MPI_Comm_size(ranks, &size);
    if (size == 1) return {};  // One rank needs no messages, and so has none of their limits on threads.
    return Communicator(std::make_shared<MpiTransport>(ranks));
}

}  // namespace lumr
