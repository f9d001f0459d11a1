#include <lumr/interface/spread/stretches.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <climits>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>

namespace lumr {

Stretches::Stretches(Communicator ranks, std::size_t here) : ranks_(std::move(ranks)) {
    for (const std::size_t count : gather_all(ranks_, std::vector{here})) {
        if (count + total() > INT_MAX) throw ResourceError("a matrix on subdomains can have 2^31 rows at most");
        starts_.push_back(total() + static_cast<int>(count));
    }
    first_ = starts_[ranks_.rank()];
    size_ = static_cast<int>(here);
}

Address Stretches::address_of(int number) const {
    const auto start = std::ranges::upper_bound(starts_, number) - 1;
    return {static_cast<int>(start - starts_.begin()), number - *start};
}

std::vector<SparseMatrix::Entry> Stretches::delivered(std::vector<SparseMatrix::Entry> entries) const {
    if (ranks_.size() == 1) return entries;
    std::vector<std::vector<SparseMatrix::Entry>> leaving(ranks_.size());
    for (const auto& entry : entries) {
        if (!holds(entry.row)) leaving[address_of(entry.row).rank].push_back(entry);
    }
    std::erase_if(entries, [&](const auto& entry) { return !holds(entry.row); });
    std::ranges::copy(swapped(ranks_, leaving), std::back_inserter(entries));
    return entries;
}

std::vector<SparseMatrix::Entry> swapped(const Communicator& ranks,
                                         const std::vector<std::vector<SparseMatrix::Entry>>& lists) {
    using Words = std::array<std::int64_t, 2>;
    std::vector<std::vector<std::int64_t>> packed(lists.size());
    for (std::size_t rank = 0; rank < lists.size(); ++rank) {
        for (const auto& entry : lists[rank])
            std::ranges::copy(std::bit_cast<Words>(entry), std::back_inserter(packed[rank]));
    }
    std::vector<SparseMatrix::Entry> arrived;
    for (const auto& words : ranks.transport().swap_lists(packed)) {
        for (std::size_t w = 0; w < words.size(); w += 2)
            arrived.push_back(std::bit_cast<SparseMatrix::Entry>(Words{words[w], words[w + 1]}));
    }
    return arrived;
}

}  // namespace lumr
