#include <lumr/core/subdomains.hpp>

#include <metis.h>
#include <algorithm>

#include <lumr/core/algebra/matrix_graph.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/support/host_state.hpp>
#include <lumr/core/support/lists.hpp>

namespace lumr {

Subdomains Subdomains::labelled(std::vector<int> labels, std::vector<Place> places) {
    std::vector<int> used = labels;
    sort_unique(used);
    for (int& label : labels) label = static_cast<int>(std::ranges::lower_bound(used, label) - used.begin());
    return {static_cast<int>(used.size()), std::move(labels), std::move(places)};
}

Subdomains Subdomains::boxes(std::vector<Place> places, std::array<int, 3> counts) {
    if (std::ranges::min(counts) < 1) throw InputError("there must be at least one box along each axis");
    std::vector<int> labels(places.size());
    for (int axis = 2; axis >= 0 && !places.empty(); --axis) {
        const auto [low, high] = std::ranges::minmax(places, {}, [&](const Place& place) { return place[axis]; });
        const double width = high[axis] - low[axis];
        for (std::size_t p = 0; p < places.size(); ++p) {
            const int box =
                width > 0 ? static_cast<int>((places[p][axis] - low[axis]) / width * counts[axis] + 1e-9) : 0;
            labels[p] = labels[p] * counts[axis] + std::min(box, counts[axis] - 1);
        }
    }
    return labelled(std::move(labels), std::move(places));
}

Subdomains Subdomains::by_graph(const SparseMatrix& matrix, int parts) {
    if (parts < 1) throw InputError("there must be at least one subdomain");
    std::vector<int> labels(matrix.rows());
    const SparseMatrix graph = graph_of(matrix);
    // METIS wants something to cut, and prints complaints where parts would stay empty.
    if (parts == 1 || graph.entry_count() == 0 || 4LL * parts > matrix.rows()) {
        for (int p = 0; p < matrix.rows(); ++p) labels[p] = static_cast<int>(std::int64_t{p} * parts / matrix.rows());
        return labelled(std::move(labels));
    }
    std::vector<idx_t> starts{0};
    std::vector<idx_t> neighbours;
    for (int row = 0; row < graph.rows(); ++row) {
        neighbours.insert(neighbours.end(), graph.columns_in(row).begin(), graph.columns_in(row).end());
        starts.push_back(static_cast<idx_t>(neighbours.size()));
    }
    idx_t size = graph.rows();
    idx_t constraints = 1;
    idx_t wanted = parts;
    idx_t cut = 0;
    std::vector<idx_t> found(size);
    const HostStateGuard guard;
    if (METIS_PartGraphRecursive(&size, &constraints, starts.data(), neighbours.data(), nullptr, nullptr, nullptr,
                                 &wanted, nullptr, nullptr, nullptr, &cut, found.data()) != METIS_OK) {
        throw ResourceError("METIS could not partition the matrix");
    }
    return labelled({found.begin(), found.end()});
}

std::vector<std::vector<int>> Subdomains::members() const {
    std::vector<std::vector<int>> lists(count);
    for (int p = 0; p < std::ssize(part_of); ++p) lists[part_of[p]].push_back(p);
    return lists;
}

}  // namespace lumr
