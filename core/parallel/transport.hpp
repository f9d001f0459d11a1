// The few collective and neighbourly operations that lumr needs between ranks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

/// Every rank calls each operation, in the same order, from one thread.
class Transport {
public:
    /// One message to or from a neighbour.
    struct Message {
        int rank = 0;
        std::span<double> values;
    };

    virtual ~Transport() = default;
    [[nodiscard]] virtual int rank() const = 0;
    [[nodiscard]] virtual int size() const = 0;

    /// This rank's share of its machine's cores.
    [[nodiscard]] virtual int cores() const = 0;

    /// Keeps the transport for this thread while the result lives. Nothing tells the messages of two threads apart, so
    /// if another has it, this throws `InputError`, and so does every later operation of either.
    [[nodiscard]] virtual std::unique_lock<std::recursive_mutex> claim() const = 0;

    /// The MPI communicator behind it, if there is one, as `MPI_Comm_c2f` gives it.
    [[nodiscard]] virtual std::optional<int> mpi_handle() const { return std::nullopt; }

    /// Replaces each entry by its sum over the ranks.
    virtual void sum(std::span<std::int64_t> values) const = 0;
    /// What all ranks give, in the order of the ranks.
    [[nodiscard]] virtual std::vector<std::byte> gather_all(std::span<const std::byte> mine) const = 0;
    /// Sends `lists[r]` to rank r, and returns the lists that the ranks sent here.
    [[nodiscard]] virtual std::vector<std::vector<std::int64_t>> swap_lists(
        const std::vector<std::vector<std::int64_t>>& lists) const = 0;
    /// Starts all the messages, calls `meanwhile`, and waits for them.
    virtual void exchange(std::span<const Message> sends, std::span<const Message> receives,
                          const std::function<void()>& meanwhile) const = 0;
    /// Factors the matrix that is the sum of all ranks' entries. The result takes each rank's share of a right-hand
    /// side, and gives every rank the solution. A rank may destroy it without the others.
    /// Throws `ZeroPivotError`.
    [[nodiscard]] virtual std::unique_ptr<Operator> factor_together(
        int size, const std::vector<SparseMatrix::Entry>& entries) const = 0;
};

}  // namespace lumr
