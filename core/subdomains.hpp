// Cutting the unknowns of a sparse matrix into subdomains.
#pragma once

#include <array>
#include <span>
#include <vector>

#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

/// Subdomains that share no unknown. None is empty.
struct Subdomains {
    using Place = std::array<double, 3>;

    int count = 0;
    std::vector<int> part_of;  ///< For each unknown.
    /// Where each unknown lies, if that is known; z is 0 in two dimensions.
    std::vector<Place> places = {};

    /// From any labels; those that occur are numbered in their order.
    static Subdomains labelled(std::vector<int> labels, std::vector<Place> places = {});
    /// The bounding box of the places, cut evenly.
    static Subdomains boxes(std::vector<Place> places, std::array<int, 3> counts);
    /// By METIS: at most `parts`, of about one size, with few couplings between them.
    static Subdomains by_graph(const SparseMatrix& matrix, int parts);

    /// Each subdomain's unknowns, in order.
    [[nodiscard]] std::vector<std::vector<int>> members() const;
};

}  // namespace lumr
