// Groups of like problems that go through the lock-step kernels together.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <span>
#include <vector>

#include <lumr/core/kernels/simd.hpp>
#include <lumr/core/support/array.hpp>
#include <lumr/tiles/stencil.hpp>

namespace lumr {

/// The numbers of up to `lanes` tiles, blocks or edges.
struct Batch {
    int count = 0;
    /// Spare lanes repeat the first member, so that they compute something harmless.
    std::array<int, lanes> members{};

    /// `address(member)` for each lane, and null for the spare ones.
    template <class Address>
    [[nodiscard]] auto addresses(const Address& address) const {
        std::array<decltype(address(0)), lanes> result{};
        for (int lane = 0; lane < count; ++lane) result[lane] = address(members[lane]);
        return result;
    }
};

/// Batches of `items` that agree in `shape(item)`, in the order of their first members.
template <class Items, class Shape>
std::vector<Batch> batches_of(const Items& items, const Shape& shape) {
    std::vector<Batch> batches;
    std::map<decltype(shape(0)), std::size_t> open;
    for (const int item : items) {
        const auto [entry, is_new] = open.try_emplace(shape(item), batches.size());
        if (is_new || batches[entry->second].count == lanes) {
            entry->second = batches.size();
            batches.emplace_back().members.fill(item);
        }
        Batch& batch = batches[entry->second];
        batch.members[batch.count++] = item;
    }
    return batches;
}

/// The stencils of one batch, interleaved.
class InterleavedStencils {
public:
    /// From `lanes` stencils of one shape.
    explicit InterleavedStencils(const std::array<const Stencil*, lanes>& stencils);
    [[nodiscard]] StencilView view() const;

private:
    Counts points_;
    Array values_;
};

}  // namespace lumr
