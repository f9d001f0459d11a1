#include <lumr/solvers/balancing/link_splitting.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <map>

#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/solvers/balancing/balancing.hpp>

namespace lumr {
namespace {

using Entries = std::vector<SparseMatrix::Entry>;
/// A number for each of a few subdomains.
using Shares = std::map<int, double>;

template <class Visit>
void for_each_link(const SparseMatrix& matrix, const Visit& visit) {
    for (int i = 0; i < matrix.rows(); ++i)
        matrix.for_each_in(i, [&](int j, double value) {
            if (j > i && value != 0) visit(i, j, value);
        });
}

/// What the links leave of the diagonal.
std::vector<double> surplus_of(const SparseMatrix& matrix, const std::vector<int>& names) {
    if (!is_nearly_symmetric(matrix))
        throw InputError("balancing needs a symmetric matrix, and this one is not: use hybrid or schwarz");
    const std::vector<double> diagonal = matrix.diagonal();
    std::vector<double> surplus = diagonal;
    for_each_link(matrix, [&](int i, int j, double value) {
        surplus[i] -= std::abs(value);
        surplus[j] -= std::abs(value);
    });
    for (int row = 0; row < matrix.rows(); ++row)
        if (diagonal[row] <= 0 || surplus[row] < -1e-12 * diagonal[row])
            throw InputError(fmt::format(
                "balancing can split only a matrix with a positive, dominant diagonal, which row {} (from 1) lacks: "
                "use hybrid or schwarz, or give lumr::MatrixSolver the subdomains' own matrices",
                names[row] + 1));
    return surplus;
}

/// For each unknown, the subdomains that hold it, each with the strongest link there that it alone holds. Across a
/// cut, the subdomain with the lower number takes in the other's first layer.
std::vector<Shares> holders_of(const SparseMatrix& matrix, const std::vector<int>& part_of) {
    std::vector<Shares> holders(part_of.size());
    for (std::size_t i = 0; i < part_of.size(); ++i) holders[i][part_of[i]] = 0;
    for_each_link(matrix, [&](int i, int j, double /*value*/) {
        const int part = std::min(part_of[i], part_of[j]);
        holders[i][part] = holders[j][part] = 0;
    });
    for_each_link(matrix, [&](int i, int j, double value) {
        const auto holds_both = [&](const auto& holder) { return holders[j].contains(holder.first); };
        if (std::ranges::count_if(holders[i], holds_both) > 1) return;
        const int part = std::min(part_of[i], part_of[j]);
        for (const int end : {i, j}) holders[end][part] = std::max(holders[end][part], std::abs(value));
    });
    return holders;
}

/// A link along the interface is shared as the strengths beside it are, so that a jump stays on its own side.
Shares shares_between(const Shares& one_end, const Shares& other_end) {
    Shares shares;
    double total = 0;
    for (const auto& [part, strength] : one_end)
        if (const auto other = other_end.find(part); other != other_end.end())
            total += shares[part] = strength + other->second;
    for (auto& [part, share] : shares) share = total > 0 ? share / total : 1 / static_cast<double>(shares.size());
    std::erase_if(shares, [](const auto& share) { return share.second == 0; });
    return shares;
}

LocalMatrix renumbered(Entries entries, const Halo& halo) {
    std::vector<int> unknowns;
    for (const auto& entry : entries)
        if (entry.row == entry.column) unknowns.push_back(entry.row);
    sort_unique(unknowns);
    for (auto& entry : entries)
        for (int* index : {&entry.row, &entry.column})
            *index = static_cast<int>(std::ranges::lower_bound(unknowns, *index) - unknowns.begin());
    for (int& unknown : unknowns) unknown = halo.number_at(unknown);
    const int size = static_cast<int>(unknowns.size());
    return {SparseMatrix(size, size, entries), std::move(unknowns)};
}

/// For this rank's subdomains.
std::vector<LocalMatrix> split_by_links(const Split& split, const Neighbourhood& near, const std::vector<int>& names) {
    const SparseMatrix& matrix = near.matrix();
    std::vector<int> part_of(matrix.rows());
    for (int i = 0; i < matrix.rows(); ++i) part_of[i] = split.part_of(near.halo().number_at(i));
    const std::vector<double> surplus = surplus_of(matrix, names);
    const std::vector<Shares> holders = holders_of(matrix, part_of);
    std::vector<Entries> entries(split.parts.size());
    const auto add = [&](int part, std::initializer_list<SparseMatrix::Entry> terms) {
        if (split.parts.holds(part)) std::ranges::copy(terms, std::back_inserter(entries[part - split.parts.first()]));
    };
    for_each_link(matrix, [&](int i, int j, double value) {
        for (const auto& [part, share] : shares_between(holders[i], holders[j])) {
            const double link = share * value;
            add(part, {{i, i, std::abs(link)}, {j, j, std::abs(link)}, {i, j, link}, {j, i, link}});
        }
    });
    for (int i = 0; i < matrix.rows(); ++i) {
        if (surplus[i] <= 0) continue;
        for (const auto& [part, share] : shares_between(holders[i], holders[i]))
            add(part, {{i, i, share * surplus[i]}});
    }
    std::vector<LocalMatrix> locals;
    for (Entries& part : entries)
        if (!part.empty()) locals.push_back(renumbered(std::move(part), near.halo()));
    return locals;
}

}  // namespace

std::unique_ptr<LinearSolver> set_up_balancing(const AlgebraicProblem& problem) {
    // A subdomain takes in one layer. Its shares there depend on who holds the next, which depends on the third.
    constexpr int steps = 3;
    const Split& split = problem.matrix.split;
    const Neighbourhood near(problem.matrix, steps);
    const std::vector<int> names = near.halo().gathered(split.names);
    std::vector<LocalMatrix> locals;
    collectively(split.ranks(), [&] { locals = split_by_links(split, near, names); });
    return std::make_unique<Balancing>(split, locals, BalancedSubdomains::all);
}

std::unique_ptr<LinearSolver> set_up_balancing_of(const Split& split, std::vector<LocalMatrix> locals) {
    const std::vector<int> numbers = split.numbers_by_name();
    for (LocalMatrix& local : locals) local.unknowns = picked<std::vector<int>>(numbers, local.unknowns);
    return std::make_unique<Balancing>(split, locals, BalancedSubdomains::all);
}

void require_exact_interiors(const Options& options) {
    if (options.interior == InteriorSolver::exact) return;
    throw InputError("balancing needs exact solves in the subdomains: use hybrid or schwarz with inexact ones");
}

}  // namespace lumr
