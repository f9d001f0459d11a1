#include <gtest/gtest.h>

#include <lumr/core/algebra/incomplete_lu.hpp>

#include "support/random_problems.hpp"

namespace lumr {
namespace {

using test::max_difference;

constexpr int side = 6;

SparseMatrix five_point_matrix() {
    const auto weights = test::random_vector(2 * side * side, 1, 0.2, 1);
    std::vector<SparseMatrix::Entry> entries;
    for (int p = 0; p < side * side; ++p) {
        entries.push_back({p, p, 4});
        if (p % side > 0) entries.insert(entries.end(), {{p, p - 1, -weights[2 * p]}, {p - 1, p, -1}});
        if (p >= side) entries.insert(entries.end(), {{p, p - side, -1}, {p - side, p, -weights[2 * p + 1]}});
    }
    return {side * side, side * side, entries};
}

double error_in_solving_for(const std::vector<double>& x, int fill, IncompleteLu::Dropped dropped) {
    std::vector<double> b(x.size());
    std::vector<double> found(x.size());
    five_point_matrix().apply(x, b);
    IncompleteLu(five_point_matrix(), fill, dropped).apply(b, found);
    return max_difference(found, x);
}

TEST(SparseMatrix, AddsRepeatedEntriesAndReorders) {
    const SparseMatrix matrix(2, 3, {{1, 2, 5}, {0, 1, 1}, {1, 0, 7}, {0, 1, 2}});
    std::vector<double> product(2);
    matrix.submatrix(std::vector{1, 0}, std::vector{2, 1}).apply(std::vector{1.0, 10.0}, product);
    EXPECT_EQ(product, (std::vector{5.0, 30.0}));
    EXPECT_THROW(SparseMatrix(2, 2, {{2, 0, 1}}), InputError);
    EXPECT_THROW(matrix.apply(std::vector{1.0, 10.0}, product), InputError);
}

TEST(IncompleteLu, ImprovesWithFillUntilItIsExact) {
    const auto x = test::random_vector(side * side, 2);
    const auto error = [&](int fill) { return error_in_solving_for(x, fill, IncompleteLu::Dropped::lost); };
    EXPECT_LT(error(1), error(0));
    EXPECT_LT(error(2), error(1));
    EXPECT_GT(error(2), 1e-6);
    EXPECT_LT(error(2 * side), 1e-14);
}

TEST(IncompleteLu, ModifiedKeepsTheRowSums) {
    const std::vector ones(side * side, 1.0);
    EXPECT_LT(error_in_solving_for(ones, 0, IncompleteLu::Dropped::to_diagonal), 1e-14);
    EXPECT_GT(error_in_solving_for(ones, 0, IncompleteLu::Dropped::lost), 0.1);
}

/// Dense blocks on the pattern of `five_point_matrix`.
SparseMatrix in_dense_blocks(int block) {
    const SparseMatrix nodes = five_point_matrix();
    std::vector<SparseMatrix::Entry> entries;
    for (int row = 0; row < nodes.rows() * block; ++row) {
        nodes.for_each_in(row / block, [&](int node, double value) {
            for (int column = node * block; column < (node + 1) * block; ++column)
                entries.push_back(
                    {row, column, value * (column % block == row % block ? 1 : std::sin(row + 3 * column) / 9)});
        });
    }
    return {nodes.rows() * block, nodes.rows() * block, entries};
}

TEST(IncompleteLu, OnBlocksAgreesWithTheScalarOneWhereTheyAreDense) {
    for (const int block : {2, 4, 5, 7}) {
        const SparseMatrix matrix = in_dense_blocks(block);
        const std::vector<double> b = matrix.diagonal();
        for (const int fill : {0, 2}) {
            std::vector<double> by_blocks(b.size());
            std::vector<double> by_entries(b.size());
            IncompleteLu(matrix, fill, IncompleteLu::Dropped::lost, block).apply(b, by_blocks);
            IncompleteLu(matrix, fill).apply(b, by_entries);
            for (std::size_t k = 0; k < b.size(); ++k) ASSERT_NEAR(by_blocks[k], by_entries[k], 1e-10) << block;
        }
    }
}

TEST(SparseMatrix, PutsCompressedRowsInOrderOrRefusesThem) {
    const SparseMatrix matrix(3, {0, 3, 3, 5}, {2, 0, 2, 0, 1}, {1, 2, 3, 4, 5});
    std::vector<double> product(3);
    matrix.apply(std::vector{1.0, 10.0, 100.0}, product);
    EXPECT_EQ(product, (std::vector{402.0, 0.0, 54.0}));
    EXPECT_EQ(matrix.entry_count(), 4U);
    EXPECT_EQ(matrix.columns_in(0).front(), 0);
    EXPECT_THROW(SparseMatrix(1, {0, 1}, {1}, {1}), InputError);
    EXPECT_THROW(SparseMatrix(1, {0, 2, 1}, {0}, {1}), InputError);
    EXPECT_THROW(SparseMatrix(1, {0, 1}, {0}, {}), InputError);
}

TEST(IncompleteLu, NamesAZeroPivot) {
    EXPECT_THROW(IncompleteLu(SparseMatrix(2, 2, {{0, 1, 1}, {1, 0, 1}}), 0), ZeroPivotError);
}

}  // namespace
}  // namespace lumr
