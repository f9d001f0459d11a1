#include <lumr/coarse/aggregation.hpp>

#include <algorithm>
#include <map>
#include <utility>

#include <lumr/core/error.hpp>

namespace lumr {
namespace {

SparseMatrix indicators(const Subdomains& aggregates) {
    const auto size = static_cast<int>(aggregates.part_of.size());
    std::vector<SparseMatrix::Entry> entries(size);
    for (int p = 0; p < size; ++p) entries[p] = {p, aggregates.part_of[p], 1};
    return {size, aggregates.count, entries};
}

SparseMatrix transposed(const SparseMatrix& matrix) {
    std::vector<SparseMatrix::Entry> entries;
    for (int i = 0; i < matrix.rows(); ++i) {
        matrix.for_each_in(i, [&](int j, double value) { entries.push_back({j, i, value}); });
    }
    return {matrix.columns(), matrix.rows(), entries};
}

SparseMatrix product(const SparseMatrix& left, const SparseMatrix& right) {
    std::vector<SparseMatrix::Entry> entries;
    for (int i = 0; i < left.rows(); ++i) {
        std::map<int, double> sums;
        left.for_each_in(i, [&](int k, double a) { right.for_each_in(k, [&](int j, double b) { sums[j] += a * b; }); });
        for (const auto& [j, sum] : sums) entries.push_back({i, j, sum});
    }
    return {left.rows(), right.columns(), entries};
}

}  // namespace

Subdomains aggregates_of(const SparseMatrix& matrix, const Subdomains& subdomains, int each) {
    if (each < 1) throw InputError("there must be at least one aggregate for each subdomain");
    if (each == 1) return {subdomains.count, subdomains.part_of};
    Subdomains aggregates{0, std::vector<int>(subdomains.part_of.size())};
    for (const auto& members : subdomains.members()) {
        const int wanted = std::min(each, static_cast<int>(members.size()));
        const auto pieces = Subdomains::by_graph(matrix.submatrix(members, members), wanted);
        for (std::size_t k = 0; k < members.size(); ++k) {
            aggregates.part_of[members[k]] = aggregates.count + pieces.part_of[k];
        }
        aggregates.count += pieces.count;
    }
    return aggregates;
}

CoarseSpace::CoarseSpace(SparseMatrix prolongation)
    : prolongation_(std::move(prolongation)), restriction_(transposed(prolongation_)) {}

CoarseSpace::CoarseSpace(const Subdomains& aggregates) : CoarseSpace(indicators(aggregates)) {}

SparseMatrix CoarseSpace::galerkin(const SparseMatrix& matrix) const {
    return product(restriction_, product(matrix, prolongation_));
}

GalerkinCorrection::GalerkinCorrection(const SparseMatrix& matrix, CoarseSpace space)
    : space_(std::move(space)), solver_(space_.galerkin(matrix)) {}

void GalerkinCorrection::apply(std::span<const double> in, std::span<double> out) const {
    std::vector<double> load(space_.size());
    std::vector<double> solution(space_.size());
    space_.restriction().apply(in, load);
    solver_.apply(load, solution);
    space_.prolongation().apply(solution, out);
}

}  // namespace lumr
