#include <lumr/solvers/balancing/subassembly.hpp>

#include <algorithm>

#include <fmt/format.h>

#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/interface/spread/stretches.hpp>

namespace lumr {
namespace {

void check(const LocalMatrix& local, int index) {
    const auto require = [&](bool holds, const char* fault) {
        if (!holds) throw InputError(fmt::format("local matrix {} {}", index, fault));
    };
    const std::size_t size = local.unknowns.size();
    require(std::cmp_equal(local.matrix.rows(), size) && std::cmp_equal(local.matrix.columns(), size),
            "needs one row and one column for each of its unknowns");
    std::vector<int> sorted = local.unknowns;
    std::ranges::sort(sorted);
    require(sorted.empty() || sorted.front() >= 0, "names a negative unknown");
    require(std::ranges::adjacent_find(sorted) == sorted.end(), "names an unknown twice");
    require(is_nearly_symmetric(local.matrix), "is not symmetric, or not finite");
    require(std::ranges::all_of(local.matrix.diagonal(), [](double entry) { return entry > 0; }),
            "has a diagonal entry that is not positive");
    if (!local.null_space) return;
    for (const auto& mode : *local.null_space) require(mode.size() == size, "has a null vector of another length");
}

}  // namespace

Subdomains owners_of(const std::vector<LocalMatrix>& locals, const Communicator& ranks) {
    const Stretches parts(ranks, locals.size());
    std::vector<std::array<int, 2>> claims;
    collectively(ranks, [&] {
        for (int part = parts.first(); const LocalMatrix& local : locals) {
            check(local, part);
            for (const int unknown : local.unknowns) claims.push_back({unknown, part});
            ++part;
        }
    });
    claims = gather_all(ranks, std::move(claims));
    if (claims.empty()) throw InputError("there must be a local matrix with at least one unknown");
    // A number beyond those named leaves a gap below it, so there is no need to count that far.
    std::vector<int> owners(std::min<std::size_t>(std::ranges::max(claims)[0], claims.size()) + 1, -1);
    for (const auto& [unknown, part] : claims)
        if (std::cmp_less(unknown, owners.size())) owners[unknown] = part;
    if (const auto gap = std::ranges::find(owners, -1); gap != owners.end())
        throw InputError(fmt::format("unknown {} is in no local matrix", gap - owners.begin()));
    return Subdomains::labelled(std::move(owners));
}

std::vector<SparseMatrix::Entry> entries_of(const std::vector<LocalMatrix>& locals) {
    std::vector<SparseMatrix::Entry> entries;
    for (const auto& local : locals) {
        for (int row = 0; row < local.matrix.rows(); ++row) {
            local.matrix.for_each_in(row, [&](int column, double value) {
                entries.push_back({local.unknowns[row], local.unknowns[column], value});
            });
        }
    }
    return entries;
}

}  // namespace lumr
