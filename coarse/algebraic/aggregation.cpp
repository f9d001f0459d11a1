#include <lumr/coarse/algebraic/aggregation.hpp>

#include <algorithm>
#include <vector>

#include <lumr/core/parallel/collectives.hpp>

namespace lumr {
namespace {

Subdomains pieces_of(const SplitMatrix& matrix, int own_part, int wanted) {
    std::vector<int> rows = matrix.split.numbers_in(own_part);
    if (wanted == 1) return {1, std::vector(rows.size(), 0)};
    std::vector<int> columns = rows;
    for (int& row : rows) row -= matrix.split.unknowns.first();
    for (int& column : columns) column = matrix.rows.halo().index_of(column);
    const int nodes = static_cast<int>(rows.size()) / matrix.split.block;
    return subdomains_of_nodes(matrix.rows.own().submatrix(rows, columns), matrix.split.block, std::min(wanted, nodes));
}

}  // namespace

Subdomains aggregates_of(const SplitMatrix& matrix, int each) {
    Subdomains aggregates;
    collectively(matrix.split.ranks(), [&] {
        for (int part = 0; part < matrix.split.parts.size(); ++part) {
            const Subdomains pieces = pieces_of(matrix, part, each);
            for (const int piece : pieces.part_of) aggregates.part_of.push_back(aggregates.count + piece);
            aggregates.count += pieces.count;
        }
    });
    return aggregates;
}

CoarseSpace constants_on(const Subdomains& aggregates, const Split& split) {
    const Stretches coarse(split.ranks(), static_cast<std::size_t>(aggregates.count) * split.block);
    std::vector<int> columns(aggregates.part_of.size());
    for (int p = 0; p < std::ssize(columns); ++p)
        columns[p] = coarse.first() + aggregates.part_of[p] * split.block + p % split.block;
    return CoarseSpace(picking(columns, coarse));
}

}  // namespace lumr
