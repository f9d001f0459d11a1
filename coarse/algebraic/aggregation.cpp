#include <lumr/coarse/algebraic/aggregation.hpp>

#include <algorithm>
#include <vector>

namespace lumr {

Subdomains aggregates_of(const SparseMatrix& matrix, const Subdomains& subdomains, int each) {
    if (each == 1) return {subdomains.count, subdomains.part_of};
    Subdomains aggregates{0, std::vector<int>(subdomains.part_of.size())};
    for (const auto& members : subdomains.members()) {
        const int wanted = std::min(each, static_cast<int>(members.size()));
        const auto pieces = Subdomains::by_graph(matrix.submatrix(members, members), wanted);
        for (std::size_t k = 0; k < members.size(); ++k) {
            aggregates.part_of[members[k]] = aggregates.count + pieces.part_of[k];
        }
        aggregates.count += pieces.count;
    }
    return aggregates;
}

CoarseSpace constants_on(const Subdomains& aggregates) {
    const auto size = static_cast<int>(aggregates.part_of.size());
    std::vector<SparseMatrix::Entry> entries(size);
    for (int p = 0; p < size; ++p) entries[p] = {p, aggregates.part_of[p], 1};
    return CoarseSpace({size, aggregates.count, entries});
}

}  // namespace lumr
