// Building a sparse matrix one row after another.
#pragma once

#include <utility>
#include <vector>

#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

class RowByRow {
public:
    explicit RowByRow(std::size_t expected_entries = 0) {
        indices_.reserve(expected_entries);
        values_.reserve(expected_entries);
    }

    /// To the current row, in any order.
    void add(int column, double value) {
        indices_.push_back(column);
        values_.push_back(value);
    }
    void end_row() { starts_.push_back(indices_.size()); }

    /// Appends a row of a matrix, with each column c as `renumbered(c)`, or left out where that is negative.
    template <class Renumbered>
    void copy_row(const SparseMatrix& from, int row, const Renumbered& renumbered) {
        from.for_each_in(row, [&](int column, double value) {
            if (const int kept = renumbered(column); kept >= 0) add(kept, value);
        });
        end_row();
    }

    [[nodiscard]] SparseMatrix with_columns(int columns) && {
        return {columns, std::move(starts_), std::move(indices_), std::move(values_)};
    }

private:
    std::vector<std::size_t> starts_{0};
    std::vector<int> indices_;
    std::vector<double> values_;
};

/// All rows of a matrix, as `RowByRow::copy_row` takes them.
template <class Renumbered>
SparseMatrix with_new_columns(const SparseMatrix& matrix, int columns, const Renumbered& renumbered) {
    RowByRow rows(matrix.entry_count());
    for (int row = 0; row < matrix.rows(); ++row) rows.copy_row(matrix, row, renumbered);
    return std::move(rows).with_columns(columns);
}

}  // namespace lumr
