// What local matrices make together.
#pragma once

#include <utility>
#include <vector>

#include <lumr/core/subdomains.hpp>
#include <lumr/solvers/local_matrix.hpp>

namespace lumr {

/// How many subdomains name each unknown. Throws `InputError` unless the matrices are as `LocalMatrix` asks, and the
/// unknowns are numbered from 0 without gaps.
std::vector<int> multiplicities(const std::vector<LocalMatrix>& locals);

/// The sum of the matrices, and each unknown given to the last subdomain that names it. Throws likewise.
std::pair<SparseMatrix, Subdomains> assembled(const std::vector<LocalMatrix>& locals);

}  // namespace lumr
