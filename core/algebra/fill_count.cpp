#include <lumr/core/algebra/fill_count.hpp>

#include <algorithm>
#include <vector>

namespace lumr {

/// A row of L has an entry for each node on the ways up the elimination tree from the row's entries to the row itself.
/// The tree grows as the rows come: a way that ends short of the row gets the row as its parent.
std::int64_t factor_entries(const SparseMatrix& matrix, std::span<const int> turn_of, std::int64_t enough) {
    constexpr int none = -1;
    const int size = matrix.rows();
    std::vector<int> row_in(size);
    for (int row = 0; row < size; ++row) row_in[turn_of[row]] = row;
    std::vector<int> parent(size, none);
    std::vector<int> last_met(size, none);
    std::int64_t entries = size;
    for (int turn = 0; turn < size && entries <= enough; ++turn) {
        const int row = row_in[turn];
        last_met[turn] = turn;
        for (const int column : matrix.columns_in(row)) {
            if (turn_of[column] > turn || !std::ranges::binary_search(matrix.columns_in(column), row)) continue;
            for (int node = turn_of[column]; last_met[node] != turn; node = parent[node]) {
                last_met[node] = turn;
                if (parent[node] == none) parent[node] = turn;
                entries += 2;  // One in L, and its mirror image in U.
            }
        }
    }
    return entries;
}

}  // namespace lumr
