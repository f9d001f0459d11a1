// The project's one incomplete factorisation: ILU(k) and its modified form.
#pragma once

#include <vector>

#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

/// Gaussian elimination that keeps an entry only if its level of fill is at most `fill`. The matrix's own entries have
/// level 0, and one made from entries of levels a and b has level a + b + 1 (Saad, Iterative Methods, section 10.3).
/// With a `block` above 1, an entry is the dense block between two nodes, and the diagonal blocks pivot within
/// themselves.
class IncompleteLu final : public Operator {
public:
    static constexpr int largest_block = 64;

    enum class Dropped {
        lost,
        to_diagonal  ///< Modified ILU: the factors keep the matrix's row sums.
    };

    /// Throws `ZeroPivotError`, naming the row.
    IncompleteLu(const SparseMatrix& matrix, int fill, Dropped dropped = Dropped::lost, int block = 1);
    void apply(std::span<const double> in, std::span<double> out) const override;

private:
    void find_pattern(const SparseMatrix& matrix, int fill);
    template <class Size>
    void eliminate(Size block, const SparseMatrix& matrix, Dropped dropped);
    template <class Size>
    void substitute(Size block, const double* in, double* out) const;

    int block_;
    // L without its unit diagonal, and U with its diagonal inverted, share the rows.
    std::vector<std::size_t> starts_{0};
    std::vector<std::size_t> diagonals_;
    std::vector<int> columns_;
    std::vector<double> values_;
};

}  // namespace lumr
