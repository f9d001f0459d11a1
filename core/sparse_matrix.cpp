#include <lumr/core/sparse_matrix.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <numeric>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/parallel.hpp>

namespace lumr {

namespace {

void require_inside(int row, int column, int rows, int columns) {
    if (row >= 0 && row < rows && column >= 0 && column < columns) return;
    throw InputError(fmt::format("entry ({}, {}) is outside a {} x {} matrix, whose indices start at 0", row, column,
                                 rows, columns));
}

}  // namespace

SparseMatrix::SparseMatrix(int rows, int columns, const std::vector<Entry>& entries)
    : columns_(columns), indices_(entries.size()), values_(entries.size()) {
    if (rows < 0 || columns < 0) throw InputError(fmt::format("a matrix cannot be {} x {}", rows, columns));
    starts_.resize(static_cast<std::size_t>(rows) + 1);
    for (const Entry& entry : entries) {
        require_inside(entry.row, entry.column, rows, columns);
        ++starts_[entry.row + 1];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    std::vector<std::size_t> next = starts_;
    for (const Entry& entry : entries) {
        indices_[next[entry.row]] = entry.column;
        values_[next[entry.row]++] = entry.value;
    }
    put_rows_in_order();
}

SparseMatrix::SparseMatrix(int columns, std::vector<std::size_t> starts, std::vector<int> indices,
                           std::vector<double> values)
    : columns_(columns), starts_(std::move(starts)), indices_(std::move(indices)), values_(std::move(values)) {
    if (columns < 0 || starts_.empty() || starts_.front() != 0 || !std::ranges::is_sorted(starts_) ||
        starts_.back() != indices_.size() || values_.size() != indices_.size()) {
        throw InputError("the starts of compressed rows must rise from 0 to the number of indices, and of values");
    }
    for (int row = 0; row < rows(); ++row) {
        for (const int column : columns_in(row)) require_inside(row, column, rows(), columns);
    }
    put_rows_in_order();
}

/// Repeated entries are added in the order of their values, so the order in which they came changes no bit.
void SparseMatrix::put_rows_in_order() {
    std::vector<std::pair<int, double>> entries;
    std::size_t kept = 0;
    for (std::size_t row = 0, first = 0; row + 1 < starts_.size(); ++row) {
        const std::span<const int> given(indices_.data() + first, starts_[row + 1] - first);
        if (kept == first && std::ranges::adjacent_find(given, std::greater_equal()) == given.end()) {
            kept = first = starts_[row + 1];
            continue;
        }
        entries.clear();
        for (; first < starts_[row + 1]; ++first) entries.emplace_back(indices_[first], values_[first]);
        std::ranges::sort(entries);
        for (const auto& [column, value] : entries) {
            if (kept == starts_[row] || indices_[kept - 1] != column) {
                indices_[kept] = column;
                values_[kept++] = 0;
            }
            values_[kept - 1] += value;
        }
        starts_[row + 1] = kept;
    }
    if (kept == indices_.size()) return;
    indices_ = {indices_.data(), indices_.data() + kept};
    values_ = {values_.data(), values_.data() + kept};
}

SparseMatrix SparseMatrix::submatrix(std::span<const int> row_list, std::span<const int> column_list) const {
    if (column_list.empty()) return {static_cast<int>(row_list.size()), 0, {}};
    // A table as long as the columns' range is far cheaper than a search for each entry, unless they are scattered.
    constexpr std::size_t most_scattered = 64;
    const auto [lowest, highest] = std::ranges::minmax(column_list);
    std::vector<int> table;
    std::vector<std::pair<int, int>> sorted;
    if (static_cast<std::size_t>(highest - lowest) < most_scattered * column_list.size()) {
        table.assign(highest - lowest + 1, -1);
        for (auto c = static_cast<int>(column_list.size()); c-- > 0;) table[column_list[c] - lowest] = c;
    } else {
        for (int c = 0; c < std::ssize(column_list); ++c) sorted.emplace_back(column_list[c], c);
        std::ranges::sort(sorted);
    }
    const auto renumbered = [&, lowest = lowest, highest = highest](int column) {
        if (column < lowest || column > highest) return -1;
        if (!table.empty()) return table[column - lowest];
        const auto found = std::ranges::lower_bound(sorted, std::pair(column, 0));
        return found->first == column ? found->second : -1;
    };
    std::vector<std::size_t> starts{0};
    std::vector<int> indices;
    std::vector<double> values;
    for (const int row : row_list) {
        for_each_in(row, [&](int column, double value) {
            if (const int kept = renumbered(column); kept >= 0) {
                indices.push_back(kept);
                values.push_back(value);
            }
        });
        starts.push_back(indices.size());
    }
    return {static_cast<int>(column_list.size()), std::move(starts), std::move(indices), std::move(values)};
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
