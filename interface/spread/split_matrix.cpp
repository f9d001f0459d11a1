#include <lumr/interface/spread/split_matrix.hpp>

#include <algorithm>

#include <lumr/core/algebra/matrix_graph.hpp>
#include <lumr/core/algebra/row_by_row.hpp>
#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/parallel/collectives.hpp>

namespace lumr {
namespace {

Halo halo_within(const SplitMatrix& matrix, int steps) {
    const Split& split = matrix.split;
    if (split.ranks().size() == 1 || steps == 0) return {split.unknowns, {}};
    const SpreadRows graph = graph_of(matrix.rows, split.block);
    Halo nodes = graph.halo();
    for (bool grows = true; --steps > 0 && grows;) {
        const SparseMatrix next = graph.fetched(nodes);
        std::vector<int> wanted = nodes.foreign();
        for (const int node : nodes.foreign())
            std::ranges::copy(next.columns_in(nodes.index_of(node)), std::back_inserter(wanted));
        const int before = nodes.size();
        nodes = Halo(graph.rows(), std::move(wanted));
        grows = sum_over_ranks(split.ranks(), nodes.size() - before) > 0;
    }
    return {split.unknowns, unknowns_of(nodes.foreign(), split.block)};
}

}  // namespace

SplitMatrix SplitMatrix::from_own_rows(Split split, SparseMatrix own) {
    if (const std::vector<int> numbers = split.numbers_by_name(); !std::ranges::is_sorted(numbers))
        own = with_new_columns(own, own.columns(), [&](int name) { return numbers[name]; });
    SpreadRows rows(split.unknowns, split.unknowns, std::move(own));
    return {std::move(split), std::move(rows)};
}

SplitMatrix SplitMatrix::from_entries(Split split, std::vector<SparseMatrix::Entry> entries) {
    const std::vector<int> numbers = split.numbers_by_name();
    for (auto& entry : entries) entry = {numbers[entry.row], numbers[entry.column], entry.value};
    SpreadRows rows(split.unknowns, split.unknowns, std::move(entries));
    return {std::move(split), std::move(rows)};
}

SplitMatrix SplitMatrix::from_whole(Split split, SparseMatrix whole) {
    if (std::ssize(split.names) < whole.rows() || !std::ranges::is_sorted(split.names)) {
        RowByRow own(whole.entry_count() / split.ranks().size());
        for (const int name : split.names) own.copy_row(whole, name, std::identity());
        whole = std::move(own).with_columns(whole.columns());
    }
    return from_own_rows(std::move(split), std::move(whole));
}

Neighbourhood::Neighbourhood(const SplitMatrix& matrix, int steps)
    : halo_(halo_within(matrix, steps)), own_(matrix.rows.own()) {
    if (matrix.split.ranks().size() == 1) return;
    fetched_ =
        with_new_columns(matrix.rows.fetched(halo_), halo_.size(), [&](int number) { return halo_.index_of(number); });
}

bool is_nearly_symmetric(const SplitMatrix& matrix) {
    return sum_over_ranks(matrix.split.ranks(), is_nearly_symmetric(Neighbourhood(matrix, 1).matrix()) ? 0 : 1) == 0;
}

std::vector<bool> beside_a_cut(const SplitMatrix& matrix, bool to_earlier_only) {
    const Split& split = matrix.split;
    std::vector<SparseMatrix::Entry> marks;
    for (int row = 0; row < split.unknowns.size(); ++row) {
        const int number = split.unknowns.first() + row;
        const int part = split.part_of(number);
        for (const int column : matrix.rows.own().columns_in(row)) {
            const int other = matrix.rows.halo().number_at(column);
            if (other >= split.starts[part] && other < split.starts[part + 1]) continue;
            marks.push_back({std::max(number, other)});
            if (!to_earlier_only) marks.push_back({std::min(number, other)});
        }
    }
    std::vector<bool> is_beside(split.unknowns.size());
    for (const auto& mark : split.unknowns.delivered(std::move(marks))) {
        const int index = mark.row - split.unknowns.first();
        std::fill_n(is_beside.begin() + (index - index % split.block), split.block, true);
    }
    return is_beside;
}

}  // namespace lumr
