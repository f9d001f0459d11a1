#include <lumr/core/sparse_matrix.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <numeric>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/parallel.hpp>

namespace lumr {

SparseMatrix::SparseMatrix(int rows, int columns, const std::vector<Entry>& entries) : columns_(columns) {
    if (rows < 0 || columns < 0) throw InputError(fmt::format("a matrix cannot be {} x {}", rows, columns));
    std::vector<std::size_t> next(static_cast<std::size_t>(rows) + 1);
    for (const Entry& entry : entries) {
        if (entry.row < 0 || entry.row >= rows || entry.column < 0 || entry.column >= columns) {
            throw InputError(fmt::format("entry ({}, {}) is outside a {} x {} matrix, whose indices start at 0",
                                         entry.row, entry.column, rows, columns));
        }
        ++next[entry.row + 1];
    }
    std::partial_sum(next.begin(), next.end(), next.begin());
    std::vector<std::pair<int, double>> by_row(entries.size());
    for (const Entry& entry : entries) by_row[next[entry.row]++] = {entry.column, entry.value};

    std::size_t e = 0;
    for (int row = 0; row < rows; ++row) {
        std::ranges::sort(std::span(by_row).subspan(e, next[row] - e));
        for (; e < next[row]; ++e) {
            if (indices_.size() == starts_.back() || indices_.back() != by_row[e].first) {
                indices_.push_back(by_row[e].first);
                values_.push_back(0);
            }
            values_.back() += by_row[e].second;
        }
        starts_.push_back(indices_.size());
    }
}

SparseMatrix SparseMatrix::submatrix(std::span<const int> row_list, std::span<const int> column_list) const {
    // Searching a sorted list keeps the cost that of the part, however large the whole.
    std::vector<std::pair<int, int>> renumbered;
    for (int c = 0; c < std::ssize(column_list); ++c) renumbered.emplace_back(column_list[c], c);
    std::ranges::sort(renumbered);
    std::vector<Entry> entries;
    for (int r = 0; r < std::ssize(row_list); ++r) {
        for_each_in(row_list[r], [&](int column, double value) {
            const auto found = std::ranges::lower_bound(renumbered, std::pair(column, 0));
            if (found != renumbered.end() && found->first == column) entries.push_back({r, found->second, value});
        });
    }
    return {static_cast<int>(row_list.size()), static_cast<int>(column_list.size()), entries};
}

std::vector<double> SparseMatrix::diagonal() const {
    std::vector<double> result(rows());
    for (int row = 0; row < rows(); ++row) {
        for_each_in(row, [&](int column, double value) { result[row] += column == row ? value : 0; });
    }
    return result;
}

void SparseMatrix::apply(std::span<const double> in, std::span<double> out) const {
    if (std::ssize(in) != columns() || std::ssize(out) != rows()) {
        throw InputError(
            fmt::format("a {} x {} matrix cannot take {} numbers to {}", rows(), columns(), in.size(), out.size()));
    }
    const auto multiply_row = [&](std::size_t row) {
        double sum = 0;
        for_each_in(static_cast<int>(row), [&](int column, double value) { sum += value * in[column]; });
        out[row] = sum;
    };
    parallel_for(rows(), multiply_row, 2048);
}

}  // namespace lumr
