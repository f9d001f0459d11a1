#include <lumr/coarse/direct/distributed_elements.hpp>

#include <lumr/core/parallel/collectives.hpp>

namespace lumr {
namespace {

/// `matrices` are those of the elements from `first` on.
std::vector<SparseMatrix::Entry> entries_of_elements(const ElementPattern& pattern,
                                                     const std::vector<ElementMatrix>& matrices, int first) {
    std::vector<SparseMatrix::Entry> entries;
    for (int e = 0; e < std::ssize(matrices); ++e) {
        const auto unknowns = pattern.of(first + e);
        for (std::size_t column = 0; column < unknowns.size(); ++column) {
            for (std::size_t row = 0; row < unknowns.size(); ++row) {
                if (unknowns[row] == ElementPattern::dropped || unknowns[column] == ElementPattern::dropped) continue;
                entries.push_back(
                    {unknowns[row], unknowns[column], matrices[e].values[column * matrices[e].stride + row]});
            }
        }
    }
    return entries;
}

}  // namespace

DistributedElements::DistributedElements(const ElementPattern& pattern, const std::vector<ElementMatrix>& matrices,
                                         const Communicator& communicator)
    : size_(pattern.unknown_count) {
    const int first = pattern.first_of_rank(communicator.rank());
    unknowns_ = std::span(pattern.unknowns)
                    .subspan(pattern.starts[first], pattern.starts[first + matrices.size()] - pattern.starts[first]);
    std::vector<SparseMatrix::Entry> entries;
    collectively(communicator, [&] { entries = entries_of_elements(pattern, matrices, first); });
    factors_ = communicator.transport().factor_together(size_, entries);
}

void DistributedElements::solve(std::span<double> values) const {
    std::vector<double> load(size_);
    std::vector<double> solution(size_);
    for (std::size_t k = 0; k < values.size(); ++k) {
        if (unknowns_[k] != ElementPattern::dropped) load[unknowns_[k]] += values[k];
    }
    factors_->apply(load, solution);
    for (std::size_t k = 0; k < values.size(); ++k)
        values[k] = unknowns_[k] != ElementPattern::dropped ? solution[unknowns_[k]] : 0;
}

}  // namespace lumr
