#include <lumr/solvers/balancing/subassembly.hpp>

#include <algorithm>

#include <fmt/format.h>

#include <lumr/core/algebra/sparse_algebra.hpp>
#include <lumr/core/error.hpp>

namespace lumr {
namespace {

void check(const LocalMatrix& local, std::size_t index) {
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

std::vector<int> multiplicities(const std::vector<LocalMatrix>& locals) {
    std::size_t named = 0;
    int last = -1;
    for (std::size_t i = 0; i < locals.size(); ++i) {
        check(locals[i], i);
        named += locals[i].unknowns.size();
        for (const int unknown : locals[i].unknowns) last = std::max(last, unknown);
    }
    if (last < 0) throw InputError("there must be a local matrix with at least one unknown");
    // A number beyond those named leaves a gap below it, so there is no need to count that far.
    std::vector<int> counts(std::min<std::size_t>(last, named) + 1);
    for (const LocalMatrix& local : locals)
        for (const int unknown : local.unknowns)
            if (std::cmp_less(unknown, counts.size())) ++counts[unknown];
    if (const auto gap = std::ranges::find(counts, 0); gap != counts.end())
        throw InputError(fmt::format("unknown {} is in no local matrix", gap - counts.begin()));
    return counts;
}

std::pair<SparseMatrix, Subdomains> assembled(const std::vector<LocalMatrix>& locals) {
    const int size = static_cast<int>(multiplicities(locals).size());
    std::vector<SparseMatrix::Entry> entries;
    std::vector<int> labels(size);
    for (int part = 0; part < std::ssize(locals); ++part) {
        const std::vector<int>& unknowns = locals[part].unknowns;
        for (int row = 0; row < std::ssize(unknowns); ++row) {
            labels[unknowns[row]] = part;
            locals[part].matrix.for_each_in(row, [&](int column, double value) {
                entries.push_back({unknowns[row], unknowns[column], value});
            });
        }
    }
    return {SparseMatrix(size, size, entries), Subdomains::labelled(std::move(labels))};
}

}  // namespace lumr
