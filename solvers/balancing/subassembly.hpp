// What local matrices make together.
#pragma once

#include <vector>

#include <lumr/core/communicator.hpp>
#include <lumr/core/subdomains.hpp>
#include <lumr/solvers/local_matrix.hpp>

namespace lumr {

/// Each unknown given to the last subdomain that names it, of all ranks' in their order. Every rank calls it. Throws
/// `InputError` unless the matrices are as `LocalMatrix` asks, and the unknowns are numbered from 0 without gaps.
Subdomains owners_of(const std::vector<LocalMatrix>& locals, const Communicator& ranks = {});

/// The entries of the sum of the matrices.
std::vector<SparseMatrix::Entry> entries_of(const std::vector<LocalMatrix>& locals);

}  // namespace lumr
