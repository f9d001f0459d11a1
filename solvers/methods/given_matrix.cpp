#include <lumr/solvers/methods/given_matrix.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include <lumr/core/algebra/row_by_row.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/solvers/balancing/subassembly.hpp>
#include <lumr/solvers/methods/memory_estimate.hpp>
#include <lumr/solvers/methods/method_table.hpp>

namespace lumr {
namespace {

constexpr auto parts_beside_subdomains = "the subdomains are given, so leave `parts` out";

void require_whole_nodes(std::int64_t rows, const Options& options) {
    if (rows % options.block_size == 0) return;
    throw InputError(
        fmt::format("the matrix has {} rows, which is no multiple of the block size {}", rows, options.block_size));
}

void check(const SparseMatrix& matrix, const std::optional<Subdomains>& subdomains, const Options& options) {
    if (matrix.rows() != matrix.columns() || matrix.rows() == 0) {
        throw InputError(
            fmt::format("the matrix must be square and not empty, but is {} x {}", matrix.rows(), matrix.columns()));
    }
    require_whole_nodes(matrix.rows(), options);
    if (!subdomains) return;
    if (options.subdomains.parts > 0) throw InputError(parts_beside_subdomains);
    const auto is_part = [&](int part) { return part >= 0 && part < subdomains->count; };
    if (std::ssize(subdomains->part_of) != matrix.rows() || !std::ranges::all_of(subdomains->part_of, is_part) ||
        (!subdomains->places.empty() && std::ssize(subdomains->places) != matrix.rows())) {
        throw InputError(
            "the subdomains must give each row of the matrix a part below their count, and a place to all or none");
    }
}

void check(const SubdomainRows& part, int number, std::int64_t total) {
    const std::size_t size = part.unknowns.size();
    if (std::cmp_equal(part.rows.rows(), size) && part.rows.columns() == total &&
        (part.places.empty() || part.places.size() == size))
        return;
    throw InputError(
        fmt::format("subdomain {} has {} unknowns of {} in all, so its rows must be {} x {}, with a place for each or "
                    "none; they are {} x {}",
                    number, size, total, size, total, part.rows.rows(), part.rows.columns()));
}

SplitMatrix if_finite(SplitMatrix matrix) {
    collectively(matrix.split.ranks(), [&] {
        for (int row = 0; row < matrix.rows.own().rows(); ++row) {
            if (!all_finite(matrix.rows.own().values_in(row)))
                throw InputError(
                    fmt::format("row {} of the matrix has a NaN or an infinity", matrix.split.names[row] + 1));
        }
    });
    return matrix;
}

Subdomains all_in_one(std::size_t rows) {
    return {1, std::vector(rows, 0)};
}

Subdomains subdomains_for(const SparseMatrix& matrix, std::optional<Subdomains> given, const Options& options) {
    constexpr int usual_size = 2000;
    constexpr int fewest = 4;
    if (!method_row(options).takes("parts")) return all_in_one(matrix.rows());
    if (given) return Subdomains::labelled(std::move(given->part_of), std::move(given->places));
    const int parts = options.subdomains.parts;
    return subdomains_of_nodes(matrix, options.block_size,
                               parts > 0 ? parts : std::max(fewest, matrix.rows() / usual_size));
}

}  // namespace

bool all_finite(std::span<const double> values) {
    return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

SplitMatrix split_matrix(SparseMatrix whole, std::optional<Subdomains> subdomains, const Options& options) {
    const Communicator& ranks = options.communicator;
    collectively(ranks, [&] { check(whole, subdomains, options); });
    const auto sizes = gather_all(
        ranks, std::vector{std::array<std::size_t, 2>{static_cast<std::size_t>(whole.rows()), whole.entry_count()}});
    if (std::ranges::count(sizes, sizes.front()) < ranks.size())
        throw InputError("every rank must give the same matrix; to give each its own rows, use from_own_rows");
    require_memory_for_matrix(whole.rows(), static_cast<std::int64_t>(whole.entry_count()), options);
    Subdomains chosen;
    collectively(ranks, [&] { chosen = subdomains_for(whole, std::move(subdomains), options); });
    return if_finite(SplitMatrix::from_whole(Split(ranks, chosen, options.block_size), std::move(whole)));
}

SplitMatrix split_matrix(const std::vector<LocalMatrix>& locals, const Options& options) {
    const Communicator& ranks = options.communicator;
    if (options.subdomains.parts > 0) throw InputError(parts_beside_subdomains);
    Subdomains owners = owners_of(locals, ranks);
    const std::int64_t rows = std::ssize(owners.part_of);
    require_whole_nodes(rows, options);
    if (!method_row(options).takes("parts")) owners = all_in_one(rows);
    std::vector<SparseMatrix::Entry> entries = entries_of(locals);
    require_memory_for_matrix(rows, sum_over_ranks(ranks, std::ssize(entries)), options);
    return if_finite(SplitMatrix::from_entries(Split(ranks, owners, options.block_size), std::move(entries)));
}

SplitMatrix split_matrix(const std::vector<SubdomainRows>& own, const Options& options) {
    const Communicator& ranks = options.communicator;
    if (options.subdomains.parts > 0) throw InputError(parts_beside_subdomains);
    std::vector<std::vector<int>> members;
    std::size_t entries = 0;
    for (const SubdomainRows& part : own) {
        if (!part.unknowns.empty()) members.push_back(part.unknowns);
        entries += part.rows.entry_count();
    }
    Split split(ranks, members, options.block_size);
    const int total = split.unknowns.total();
    if (total == 0) throw InputError("there must be a subdomain with at least one unknown");
    require_whole_nodes(total, options);
    require_memory_for_matrix(total, sum_over_ranks(ranks, static_cast<std::int64_t>(entries)), options);

    const Stretches given(ranks, own.size());
    RowByRow rows(entries);
    collectively(ranks, [&] {
        for (int number = given.first(); const SubdomainRows& part : own) {
            if (!part.unknowns.empty()) check(part, number, total);
            for (int row = 0; row < std::ssize(part.unknowns); ++row) rows.copy_row(part.rows, row, std::identity());
            split.places.insert(split.places.end(), part.places.begin(), part.places.end());
            ++number;
        }
    });
    return if_finite(SplitMatrix::from_own_rows(std::move(split), std::move(rows).with_columns(total)));
}

}  // namespace lumr
