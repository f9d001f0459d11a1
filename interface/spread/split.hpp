// Unknowns that are cut into subdomains, each of which one rank holds.
//
//      names      4 0 5 | 1 2 | 3 7 6       The caller's numbers are *names*. Here the unknowns are numbered
//      numbers    0 1 2 | 3 4 | 5 6 7       subdomain after subdomain, and a rank holds a run of subdomains. So
//      subdomain    0   |  1  |   2         neither a number nor a sum depends on how many ranks there are.
//      rank          0        |   1
#pragma once

#include <vector>

#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/core/subdomains.hpp>
#include <lumr/interface/spread/stretches.hpp>

namespace lumr {

/// Every rank calls each function that makes one, and `numbers_by_name`.
struct Split {
    /// From the names of the unknowns in each of this rank's subdomains.
    Split(const Communicator& ranks, const std::vector<std::vector<int>>& members, int block_size = 1);
    /// From all the subdomains: each rank gets a run of about as many unknowns as the others.
    Split(const Communicator& ranks, const Subdomains& subdomains, int block_size = 1);

    Stretches unknowns;
    Stretches parts;          ///< The subdomains.
    int block;                ///< The unknowns of a node, which are consecutive.
    std::vector<int> starts;  ///< The number of every subdomain's first unknown, and the total.
    VectorSpace space;
    std::vector<int> names;                      ///< Of this rank's unknowns,
    std::vector<Subdomains::Place> places = {};  ///< and where they lie, if that is known.

    [[nodiscard]] const Communicator& ranks() const { return unknowns.ranks(); }
    [[nodiscard]] int part_of(int number) const;
    /// The numbers of one of this rank's subdomains, counted from its first.
    [[nodiscard]] std::vector<int> numbers_in(int own_part) const;

    /// For all ranks' unknowns. Throws `InputError` unless the names are those from 0 on, each once, in whole nodes.
    [[nodiscard]] std::vector<int> numbers_by_name() const;
    /// The same subdomains, with only these of this rank's unknowns, which are in order and counted from its first.
    [[nodiscard]] Split restricted_to(const std::vector<int>& kept) const;
};

/// `Subdomains::by_graph`, which keeps each node whole.
Subdomains subdomains_of_nodes(const SparseMatrix& matrix, int block, int parts);

}  // namespace lumr
