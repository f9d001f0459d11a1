#include <lumr/interface/spread/split.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <numeric>

#include <lumr/core/algebra/matrix_graph.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/support/lists.hpp>

namespace lumr {
namespace {

using Members = std::vector<std::vector<int>>;

/// A subdomain goes to the rank in whose equal share its middle unknown falls.
Members share_of(const Subdomains& subdomains, const Communicator& ranks) {
    Members mine;
    std::int64_t before = 0;
    for (std::vector<int>& members : subdomains.members()) {
        const std::int64_t middle = before + std::ssize(members) / 2;
        before += std::ssize(members);
        if (middle * ranks.size() / std::ssize(subdomains.part_of) == ranks.rank()) mine.push_back(std::move(members));
    }
    return mine;
}

/// Short enough for threads to share a subdomain, and never across two.
std::vector<std::size_t> segments_of(const Members& members) {
    constexpr std::size_t longest = 1024;
    std::vector<std::size_t> lengths;
    for (const auto& part : members) {
        lengths.insert(lengths.end(), part.size() / longest, longest);
        lengths.push_back(part.size() % longest);
    }
    return lengths;
}

}  // namespace

Split::Split(const Communicator& ranks, const Members& members, int block_size)
    : unknowns(ranks,
               std::transform_reduce(members.begin(), members.end(), std::size_t{0}, std::plus(), std::ranges::size)),
      parts(ranks, members.size()),
      block(block_size),
      space(ranks, segments_of(members)) {
    for (const auto& part : members) {
        starts.push_back(unknowns.first() + static_cast<int>(names.size()));
        names.insert(names.end(), part.begin(), part.end());
    }
    starts = gather_all(ranks, std::move(starts));
    starts.push_back(unknowns.total());
}

Split::Split(const Communicator& ranks, const Subdomains& subdomains, int block_size)
    : Split(ranks, share_of(subdomains, ranks), block_size) {
    if (!subdomains.places.empty()) places = picked<decltype(places)>(subdomains.places, names);
}

int Split::part_of(int number) const {
    return static_cast<int>(std::ranges::upper_bound(starts, number) - starts.begin()) - 1;
}

std::vector<int> Split::numbers_in(int own_part) const {
    const int part = parts.first() + own_part;
    return run_of(starts[part], starts[part + 1] - starts[part]);
}

std::vector<int> Split::numbers_by_name() const {
    const std::vector<int> all = gather_all(ranks(), names);
    std::vector<int> numbers(all.size(), -1);
    for (int number = 0; number < std::ssize(all); ++number) {
        const int name = all[number];
        if (name < 0 || name >= std::ssize(all))
            throw InputError(
                fmt::format("the subdomains have {} unknowns, counted from 0, so none can be {}", all.size(), name));
        if (std::exchange(numbers[name], number) >= 0)
            throw InputError(fmt::format("unknown {} is named twice; it must be in one subdomain", name));
    }
    for (int name = 0; name < std::ssize(all) && block > 1; ++name) {
        const int first = numbers[name - name % block];
        if (numbers[name] == first + name % block && part_of(numbers[name]) == part_of(first)) continue;
        throw InputError(
            fmt::format("unknown {} is parted from its node; with a block size of {}, a subdomain lists each node's "
                        "unknowns together",
                        name, block));
    }
    return numbers;
}

Split Split::restricted_to(const std::vector<int>& kept) const {
    Members members(parts.size());
    for (const int index : kept) members[part_of(unknowns.first() + index) - parts.first()].push_back(names[index]);
    return {ranks(), members, block};
}

Subdomains subdomains_of_nodes(const SparseMatrix& matrix, int block, int parts) {
    if (block == 1) return Subdomains::by_graph(matrix, parts);
    const Subdomains nodes = Subdomains::by_graph(pattern_of_nodes(matrix, block), parts);
    Subdomains result{nodes.count, {}};
    for (const int part : nodes.part_of) result.part_of.insert(result.part_of.end(), block, part);
    return result;
}

}  // namespace lumr
