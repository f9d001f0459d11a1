// The project's one sparse matrix.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <lumr/core/operator.hpp>

namespace lumr {

/// Compressed rows, each in the order of its columns. An entry that is stored is part of the pattern even if it is 0.
class SparseMatrix final : public Operator {
public:
    struct Entry {
        int row = 0;
        int column = 0;
        double value = 0;
    };

    SparseMatrix() = default;
    /// From entries in any order; repeated ones add up. Throws `InputError` for one outside the matrix.
    SparseMatrix(int rows, int columns, const std::vector<Entry>& entries);
    /// From compressed rows: row r has the entries from `starts[r]` up to `starts[r + 1]`. The same holds of them.
    SparseMatrix(int columns, std::vector<std::size_t> starts, std::vector<int> indices, std::vector<double> values);

    [[nodiscard]] int rows() const { return static_cast<int>(starts_.size()) - 1; }
    [[nodiscard]] int columns() const { return columns_; }
    [[nodiscard]] std::size_t entry_count() const { return values_.size(); }
    [[nodiscard]] std::span<const int> columns_in(int row) const { return in_row(indices_, row); }
    [[nodiscard]] std::span<const double> values_in(int row) const { return in_row(values_, row); }

    /// With 0 where the pattern has no entry.
    [[nodiscard]] std::vector<double> diagonal() const;

    /// Calls `visit(column, value)` for each entry of a row.
    template <class Visit>
    void for_each_in(int row, const Visit& visit) const {
        for (std::size_t e = starts_[row]; e < starts_[row + 1]; ++e) visit(indices_[e], values_[e]);
    }

    /// The entries in these rows and columns, in this order. With one permutation for both, a reordering.
    [[nodiscard]] SparseMatrix submatrix(std::span<const int> row_list, std::span<const int> column_list) const;

    /// Throws `InputError` unless the sizes fit.
    void apply(std::span<const double> in, std::span<double> out) const override;

private:
    void put_rows_in_order();

    template <class T>
    [[nodiscard]] std::span<const T> in_row(const std::vector<T>& all, int row) const {
        return std::span(all).subspan(starts_[row], starts_[row + 1] - starts_[row]);
    }

    int columns_ = 0;
    std::vector<std::size_t> starts_{0};
    std::vector<int> indices_;
    std::vector<double> values_;
};

}  // namespace lumr
