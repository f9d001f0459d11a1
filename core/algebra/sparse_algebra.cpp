#include <lumr/core/algebra/sparse_algebra.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

#include <lumr/core/algebra/row_by_row.hpp>

namespace lumr {
namespace {

double entry_at(const SparseMatrix& matrix, int row, int column) {
    const auto columns = matrix.columns_in(row);
    const auto found = std::ranges::lower_bound(columns, column);
    return found != columns.end() && *found == column ? matrix.values_in(row)[found - columns.begin()] : 0.0;
}

}  // namespace

std::vector<double> times(const SparseMatrix& matrix, std::span<const double> x) {
    std::vector<double> result(matrix.rows());
    matrix.apply(x, result);
    return result;
}

std::vector<double> transpose_times(const SparseMatrix& matrix, std::span<const double> x) {
    std::vector<double> result(matrix.columns());
    for (int row = 0; row < matrix.rows(); ++row) {
        matrix.for_each_in(row, [&](int column, double value) { result[column] += value * x[row]; });
    }
    return result;
}

SparseMatrix transposed(const SparseMatrix& matrix) {
    std::vector<SparseMatrix::Entry> entries;
    for (int i = 0; i < matrix.rows(); ++i) {
        matrix.for_each_in(i, [&](int j, double value) { entries.push_back({j, i, value}); });
    }
    return {matrix.columns(), matrix.rows(), entries};
}

SparseMatrix product(const SparseMatrix& left, const SparseMatrix& right) {
    RowByRow rows;
    std::vector<double> sums(right.columns());
    std::vector<int> last_row_with(right.columns(), -1);
    std::vector<int> reached;
    for (int i = 0; i < left.rows(); ++i) {
        left.for_each_in(i, [&](int k, double a) {
            right.for_each_in(k, [&](int j, double b) {
                if (std::exchange(last_row_with[j], i) != i) reached.push_back(j);
                sums[j] += a * b;
            });
        });
        std::ranges::sort(reached);
        for (const int j : reached) rows.add(j, std::exchange(sums[j], 0));
        rows.end_row();
        reached.clear();
    }
    return std::move(rows).with_columns(right.columns());
}

bool is_nearly_symmetric(const SparseMatrix& matrix) {
    std::vector<double> roots = matrix.diagonal();
    for (double& root : roots) root = std::sqrt(std::abs(root));
    bool symmetric = true;
    for (int i = 0; i < matrix.rows() && symmetric; ++i)
        matrix.for_each_in(i, [&](int j, double value) {
            symmetric = symmetric && std::abs(value - entry_at(matrix, j, i)) <= 1e-12 * roots[i] * roots[j];
        });
    return symmetric;
}

}  // namespace lumr
