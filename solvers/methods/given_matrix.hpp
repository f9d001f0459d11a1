// A caller's matrix, in each of the three forms in which it may come, checked and dealt to the ranks.
#pragma once

#include <optional>
#include <vector>

#include <lumr/interface/spread/split_matrix.hpp>
#include <lumr/solvers/local_matrix.hpp>
#include <lumr/solvers/options.hpp>
#include <lumr/solvers/subdomain_rows.hpp>

namespace lumr {

/// These take completed options. Every rank calls them, and all throw alike: `InputError` or `ResourceError`. A method
/// that has no use for subdomains gets the unknowns in the order of the caller's vectors.
SplitMatrix split_matrix(SparseMatrix whole, std::optional<Subdomains> subdomains, const Options& options);
SplitMatrix split_matrix(const std::vector<LocalMatrix>& locals, const Options& options);
SplitMatrix split_matrix(const std::vector<SubdomainRows>& own, const Options& options);

bool all_finite(std::span<const double> values);

}  // namespace lumr
