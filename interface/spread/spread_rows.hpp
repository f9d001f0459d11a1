// A sparse matrix of which each rank holds a stretch of the rows, and its algebra. No result depends on the number of
// ranks, to the last bit. Every rank calls each function that makes or applies one.
#pragma once

#include <vector>

#include <lumr/interface/spread/halo.hpp>

namespace lumr {

/// One object serves one caller at a time.
class SpreadRows final : public Operator {
public:
    /// From this rank's rows, with the numbers of their columns.
    SpreadRows(Stretches rows, const Stretches& columns, SparseMatrix own);
    /// The sum of all ranks' entries, which may lie in any row.
    SpreadRows(const Stretches& rows, const Stretches& columns, std::vector<SparseMatrix::Entry> entries);

    [[nodiscard]] const Stretches& rows() const { return rows_; }
    [[nodiscard]] const Stretches& columns() const { return halo_.stretches(); }
    /// The columns in which this rank has entries, and all those that it holds.
    [[nodiscard]] const Halo& halo() const { return halo_; }
    /// This rank's rows, whose columns are indices of the halo. In one process, the whole matrix.
    [[nodiscard]] const SparseMatrix& own() const { return own_; }

    void apply(std::span<const double> in, std::span<double> out) const override {
        own_.apply(halo_.gathered(in), out);
    }
    [[nodiscard]] Array times(std::span<const double> x) const;

    /// A row for each index of a halo of the rows, with the numbers of the columns.
    [[nodiscard]] SparseMatrix fetched(const Halo& which) const;
    /// All of it, on every rank.
    [[nodiscard]] SparseMatrix whole() const;
    /// This rank's, with the numbers of their rows and columns.
    [[nodiscard]] std::vector<SparseMatrix::Entry> entries() const;

private:
    Stretches rows_;
    Halo halo_;
    SparseMatrix own_;
};

SpreadRows transposed(const SpreadRows& matrix);
SpreadRows product(const SpreadRows& left, const SpreadRows& right);
/// The pattern of A + A^T among the nodes of `block` unknowns.
SpreadRows graph_of(const SpreadRows& matrix, int block = 1);

/// The rows that pick these entries of a spread vector, for this rank. Its transpose adds them back.
SpreadRows picking(const std::vector<int>& numbers, const Stretches& from);
/// Each rank lists the rows and the columns to keep of those that it holds, in order, and counted from its first.
SpreadRows submatrix(const SpreadRows& matrix, const std::vector<int>& rows, const std::vector<int>& columns);

}  // namespace lumr
