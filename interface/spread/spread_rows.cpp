#include <lumr/interface/spread/spread_rows.hpp>

#include <lumr/core/algebra/matrix_graph.hpp>
#include <lumr/core/algebra/row_by_row.hpp>
#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/parallel/collectives.hpp>

namespace lumr {
namespace {

using Entries = std::vector<SparseMatrix::Entry>;

std::vector<int> foreign_columns(const SparseMatrix& own, const Stretches& columns) {
    std::vector<int> foreign;
    for (int row = 0; row < own.rows() && columns.size() < columns.total(); ++row) {
        for (const int column : own.columns_in(row)) {
            if (!columns.holds(column)) foreign.push_back(column);
        }
    }
    return foreign;
}

SparseMatrix own_rows_of(const Stretches& rows, int columns, Entries entries) {
    entries = rows.delivered(std::move(entries));
    for (auto& entry : entries) entry.row -= rows.first();
    return {rows.size(), columns, entries};
}

}  // namespace

SpreadRows::SpreadRows(Stretches rows, const Stretches& columns, SparseMatrix own)
    : rows_(std::move(rows)), halo_(columns, foreign_columns(own, columns)), own_(std::move(own)) {
    if (halo_.size() < columns.total())
        own_ = with_new_columns(own_, halo_.size(), [&](int column) { return halo_.index_of(column); });
}

SpreadRows::SpreadRows(const Stretches& rows, const Stretches& columns, Entries entries)
    : SpreadRows(rows, columns, own_rows_of(rows, columns.total(), std::move(entries))) {}

Array SpreadRows::times(std::span<const double> x) const {
    Array result(rows_.size());
    apply(x, result);
    return result;
}

SparseMatrix SpreadRows::fetched(const Halo& which) const {
    const Communicator& ranks = rows_.ranks();
    const auto number_of = [&](int column) { return halo_.number_at(column); };
    // A request is an entry whose column says who asks.
    Entries requests;
    for (const int number : which.foreign()) requests.push_back({number, ranks.rank()});
    std::vector<Entries> answers(ranks.size());
    for (const auto& request : rows_.delivered(std::move(requests))) {
        own_.for_each_in(request.row - rows_.first(), [&](int column, double value) {
            answers[request.column].push_back({request.row, number_of(column), value});
        });
    }
    const Entries arrived = swapped(ranks, answers);  // In the order of the requests.

    RowByRow result(own_.entry_count() + arrived.size());
    auto next = arrived.begin();
    for (int index = 0; index < which.size(); ++index) {
        const int number = which.number_at(index);
        if (rows_.holds(number)) {
            result.copy_row(own_, number - rows_.first(), number_of);
            continue;
        }
        for (; next != arrived.end() && next->row == number; ++next) result.add(next->column, next->value);
        result.end_row();
    }
    return std::move(result).with_columns(columns().total());
}

SparseMatrix SpreadRows::whole() const {
    return {rows_.total(), columns().total(), gather_all(rows_.ranks(), entries())};
}

Entries SpreadRows::entries() const {
    Entries result;
    result.reserve(own_.entry_count());
    for (int row = 0; row < own_.rows(); ++row) {
        own_.for_each_in(row, [&](int column, double value) {
            result.push_back({rows_.first() + row, halo_.number_at(column), value});
        });
    }
    return result;
}

SpreadRows transposed(const SpreadRows& matrix) {
    Entries entries = matrix.entries();
    for (auto& entry : entries) std::swap(entry.row, entry.column);
    return {matrix.columns(), matrix.rows(), std::move(entries)};
}

SpreadRows product(const SpreadRows& left, const SpreadRows& right) {
    return {left.rows(), right.columns(), product(left.own(), right.fetched(left.halo()))};
}

SpreadRows graph_of(const SpreadRows& matrix, int block) {
    const Stretches nodes(matrix.rows().ranks(), matrix.rows().size() / block);
    const auto number_of = [&](int column) { return matrix.halo().number_at(column); };
    const SparseMatrix onward =
        pattern_of_nodes(with_new_columns(matrix.own(), matrix.columns().total(), number_of), block);
    Entries entries;
    entries.reserve(2 * onward.entry_count());
    for (int row = 0; row < onward.rows(); ++row) {
        for (const int column : onward.columns_in(row))
            entries.insert(entries.end(), {{nodes.first() + row, column, 1}, {column, nodes.first() + row, 1}});
    }
    return {nodes, nodes, std::move(entries)};
}

SpreadRows picking(const std::vector<int>& numbers, const Stretches& from) {
    RowByRow rows(numbers.size());
    for (const int number : numbers) {
        rows.add(number, 1);
        rows.end_row();
    }
    return {Stretches(from.ranks(), numbers.size()), from, std::move(rows).with_columns(from.total())};
}

SpreadRows submatrix(const SpreadRows& matrix, const std::vector<int>& rows, const std::vector<int>& columns) {
    const Communicator& ranks = matrix.rows().ranks();
    const Stretches kept_columns(ranks, columns.size());
    std::vector<int> numbers(matrix.columns().size(), -1);
    for (int k = 0; k < kept_columns.size(); ++k) numbers[columns[k]] = kept_columns.first() + k;
    numbers = matrix.halo().gathered(numbers);
    RowByRow kept;
    for (const int row : rows) kept.copy_row(matrix.own(), row, [&](int column) { return numbers[column]; });
    return {Stretches(ranks, rows.size()), kept_columns, std::move(kept).with_columns(kept_columns.total())};
}

}  // namespace lumr
