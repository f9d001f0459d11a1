#include <lumr/core/algebra/incomplete_lu.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <queue>
#include <utility>

#include <lumr/core/algebra/matrix_graph.hpp>
#include <lumr/core/algebra/small_blocks.hpp>
#include <lumr/core/error.hpp>

namespace lumr {

IncompleteLu::IncompleteLu(const SparseMatrix& matrix, int fill, Dropped dropped, int block) : block_(block) {
    block == 1 ? find_pattern(matrix, fill) : find_pattern(pattern_of_nodes(matrix, block), fill);
    small_blocks::with_size(block, [&](auto size) { eliminate(size, matrix, dropped); });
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

template <class Size>
void IncompleteLu::eliminate(Size block, const SparseMatrix& matrix, Dropped dropped) {
    const int area = block * block;
    values_.assign(columns_.size() * area, 0.0);
    const auto entry = [&](std::size_t e) { return &values_[e * area]; };
    std::vector<double> work(area);
    std::vector<double> outside(area);  // Takes what falls outside the pattern.
    std::vector<double*> entry_in(diagonals_.size(), outside.data());
    for (int row = 0; row < std::ssize(diagonals_); ++row) {
        for (std::size_t e = starts_[row]; e < starts_[row + 1]; ++e) entry_in[columns_[e]] = entry(e);
        for (int i = 0; i < block; ++i) {
            matrix.for_each_in(row * block + i, [&](int column, double value) {
                entry_in[column / block][i * block + column % block] = value;
            });
        }
        std::ranges::fill(outside, 0.0);
        for (std::size_t e = starts_[row]; e < diagonals_[row]; ++e) {
            const int pivot = columns_[e];
            std::copy_n(entry(e), area, work.data());
            small_blocks::multiply(block, block, work.data(), entry(diagonals_[pivot]), entry(e));
            for (std::size_t u = diagonals_[pivot] + 1; u < starts_[pivot + 1]; ++u)
                small_blocks::subtract_product(block, block, entry(e), entry(u), entry_in[columns_[u]]);
        }
        double* diagonal = entry(diagonals_[row]);
        for (int k = 0; k < area; ++k) work[k] = diagonal[k] + (dropped == Dropped::to_diagonal ? outside[k] : 0);
        if (!small_blocks::invert(block, work.data(), diagonal)) {
            throw ZeroPivotError(
                fmt::format("the incomplete factorisation has a zero pivot in its row {}", row * block + 1));
        }
        for (std::size_t e = starts_[row]; e < starts_[row + 1]; ++e) entry_in[columns_[e]] = outside.data();
    }
}

template <class Size>
void IncompleteLu::substitute(Size block, const double* in, double* out) const {
    constexpr std::integral_constant<int, 1> one;
    std::array<double, largest_block> sum{};
    const auto subtract = [&](std::size_t first, std::size_t last) {
        for (std::size_t e = first; e < last; ++e)
            small_blocks::subtract_product(block, one, &values_[e * block * block], out + columns_[e] * block,
                                           sum.data());
    };
    for (std::size_t row = 0; row < diagonals_.size(); ++row) {
        for (int i = 0; i < block; ++i) sum[i] = in[row * block + i];
        subtract(starts_[row], diagonals_[row]);
        for (int i = 0; i < block; ++i) out[row * block + i] = sum[i];
    }
    for (std::size_t row = diagonals_.size(); row-- > 0;) {
        for (int i = 0; i < block; ++i) sum[i] = out[row * block + i];
        subtract(diagonals_[row] + 1, starts_[row + 1]);
        small_blocks::multiply(block, one, &values_[diagonals_[row] * block * block], sum.data(), out + row * block);
    }
}

void IncompleteLu::apply(std::span<const double> in, std::span<double> out) const {
    small_blocks::with_size(block_, [&](auto size) { substitute(size, in.data(), out.data()); });
}

}  // namespace lumr
