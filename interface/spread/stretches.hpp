// Numbers that are dealt to the ranks in order.
#pragma once

#include <vector>

#include <lumr/core/sparse_matrix.hpp>
#include <lumr/interface/exchange_plan.hpp>

namespace lumr {

/// Of the numbers from 0 up to `total()`, each rank holds one stretch, which may be empty.
class Stretches {
public:
    /// Every rank calls it. Throws `ResourceError` if the numbers are too many for an `int`.
    Stretches(Communicator ranks, std::size_t here);

    [[nodiscard]] const Communicator& ranks() const { return ranks_; }
    [[nodiscard]] int total() const { return starts_.back(); }
    [[nodiscard]] int first() const { return first_; }
    [[nodiscard]] int size() const { return size_; }
    [[nodiscard]] bool holds(int number) const { return number >= first_ && number < first_ + size_; }
    [[nodiscard]] Address address_of(int number) const;

    /// Takes each entry to the rank that holds its row, and returns those for this one. Every rank calls it.
    [[nodiscard]] std::vector<SparseMatrix::Entry> delivered(std::vector<SparseMatrix::Entry> entries) const;

private:
    Communicator ranks_;
    std::vector<int> starts_{0};
    int first_ = 0;
    int size_ = 0;
};

/// Sends `lists[r]` to rank r, and returns all that came here, in the order of the ranks. Every rank calls it.
std::vector<SparseMatrix::Entry> swapped(const Communicator& ranks,
                                         const std::vector<std::vector<SparseMatrix::Entry>>& lists);

}  // namespace lumr
