// A square matrix on subdomains, of which each rank holds its own subdomains' rows.
#pragma once

#include <optional>
#include <vector>

#include <lumr/interface/spread/split.hpp>
#include <lumr/interface/spread/spread_rows.hpp>

namespace lumr {

/// Every rank calls each function on this page. Those that take names throw as `Split::numbers_by_name` does.
struct SplitMatrix {
    Split split;
    SpreadRows rows;  ///< Its rows and columns have the split's numbers.

    /// From a row for each of this rank's unknowns, whose columns are names.
    static SplitMatrix from_own_rows(Split split, SparseMatrix own);
    /// From all ranks' entries, in any row, whose rows and columns are names.
    static SplitMatrix from_entries(Split split, std::vector<SparseMatrix::Entry> entries);
    /// From the whole matrix, which every rank has.
    static SplitMatrix from_whole(Split split, SparseMatrix whole);

    /// Among these of this rank's unknowns, as for `Split::restricted_to`.
    [[nodiscard]] SplitMatrix restricted_to(const std::vector<int>& kept) const {
        return {split.restricted_to(kept), submatrix(rows, kept, kept)};
    }
};

/// This rank's nodes and those up to some steps from them in the graph, with the matrix among them.
class Neighbourhood {
public:
    /// Refers to the matrix.
    Neighbourhood(const SplitMatrix& matrix, int steps);

    [[nodiscard]] const Halo& halo() const { return halo_; }
    /// Its rows and columns are indices of the halo.
    [[nodiscard]] const SparseMatrix& matrix() const { return fetched_ ? *fetched_ : own_; }
    /// Frees its memory; only the halo may be used afterwards.
    void forget_matrix() { fetched_.reset(); }

private:
    Halo halo_;
    const SparseMatrix& own_;
    std::optional<SparseMatrix> fetched_;  ///< Not needed in one process.
};

bool is_nearly_symmetric(const SplitMatrix& matrix);

/// For each of this rank's unknowns, whether its node is coupled to another subdomain; or with `to_earlier_only`, to an
/// earlier one.
std::vector<bool> beside_a_cut(const SplitMatrix& matrix, bool to_earlier_only = false);

}  // namespace lumr
