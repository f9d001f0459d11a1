#include <lumr/core/algebra/incomplete_lu.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <queue>
#include <utility>

#include <lumr/core/error.hpp>

namespace lumr {

IncompleteLu::IncompleteLu(const SparseMatrix& matrix, int fill, Dropped dropped) {
    find_pattern(matrix, fill);
    eliminate(matrix, dropped);
}

void IncompleteLu::find_pattern(const SparseMatrix& matrix, int fill) {
    constexpr int none = -1;
    std::vector<int> levels;  // Beside `columns_`.
    std::vector<int> level_in_row(matrix.rows(), none);
    std::priority_queue<int, std::vector<int>, std::greater<>> waiting;
    const auto reach = [&](int column, int level) {
        if (level_in_row[column] == none) waiting.push(column);
        if (level_in_row[column] == none || level < level_in_row[column]) level_in_row[column] = level;
    };
    for (int row = 0; row < matrix.rows(); ++row) {
        reach(row, 0);
        for (const int column : matrix.columns_in(row)) reach(column, 0);
        while (!waiting.empty()) {
            const int column = waiting.top();
            waiting.pop();
            const int level = std::exchange(level_in_row[column], none);
            if (column == row) diagonals_.push_back(columns_.size());
            columns_.push_back(column);
            levels.push_back(level);
            if (column >= row || level >= fill) continue;
            for (std::size_t e = diagonals_[column] + 1; e < starts_[column + 1]; ++e) {
                if (level + levels[e] < fill) reach(columns_[e], level + levels[e] + 1);
            }
        }
        starts_.push_back(columns_.size());
    }
}

void IncompleteLu::eliminate(const SparseMatrix& matrix, Dropped dropped) {
    values_.assign(columns_.size(), 0.0);
    double outside = 0;  // Takes what falls outside the pattern.
    std::vector<double*> entry_in(matrix.rows(), &outside);
    for (int row = 0; row < matrix.rows(); ++row) {
        for (std::size_t e = starts_[row]; e < starts_[row + 1]; ++e) entry_in[columns_[e]] = &values_[e];
        matrix.for_each_in(row, [&](int column, double value) { *entry_in[column] = value; });
        outside = 0;
        for (std::size_t e = starts_[row]; e < diagonals_[row]; ++e) {
            const int pivot = columns_[e];
            const double factor = values_[e] *= values_[diagonals_[pivot]];
            for (std::size_t u = diagonals_[pivot] + 1; u < starts_[pivot + 1]; ++u)
                *entry_in[columns_[u]] -= factor * values_[u];
        }
        double& diagonal = values_[diagonals_[row]];
        if (dropped == Dropped::to_diagonal) diagonal += outside;
        diagonal = 1 / diagonal;
        if (!std::isfinite(diagonal) || diagonal == 0) {
            throw ZeroPivotError(fmt::format("the incomplete factorisation has a zero pivot in its row {}", row + 1));
        }
        for (std::size_t e = starts_[row]; e < starts_[row + 1]; ++e) entry_in[columns_[e]] = &outside;
    }
}

void IncompleteLu::apply(std::span<const double> in, std::span<double> out) const {
    for (std::size_t row = 0; row < diagonals_.size(); ++row) {
        double sum = in[row];
        for (std::size_t e = starts_[row]; e < diagonals_[row]; ++e) sum -= values_[e] * out[columns_[e]];
        out[row] = sum;
    }
    for (std::size_t row = diagonals_.size(); row-- > 0;) {
        double sum = out[row];
        for (std::size_t e = diagonals_[row] + 1; e < starts_[row + 1]; ++e) sum -= values_[e] * out[columns_[e]];
        out[row] = sum * values_[diagonals_[row]];
    }
}

}  // namespace lumr
