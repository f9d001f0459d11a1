// What all ranks do together. Every rank calls each of these, in the same order.
#pragma once

#include <cstdint>
#include <cstring>
#include <functional>
#include <span>

#include <lumr/core/communicator.hpp>
#include <lumr/core/parallel/transport.hpp>

namespace lumr {

/// The elements that all ranks give, in the order of the ranks.
template <class Container>
Container gather_all(const Communicator& communicator, Container mine) {
    if (communicator.size() == 1) return mine;
    const auto bytes = communicator.transport().gather_all(std::as_bytes(std::span(mine)));
    mine.resize(bytes.size() / sizeof(mine[0]));
    if (!bytes.empty()) std::memcpy(static_cast<void*>(mine.data()), bytes.data(), bytes.size());
    return mine;
}

std::int64_t sum_over_ranks(const Communicator& communicator, std::int64_t mine);

/// NaN if any rank gives NaN.
double max_over_ranks(const Communicator& communicator, double mine);

/// Runs `work`, which must not communicate. If it throws on any rank, every rank throws the first such rank's error,
/// so that none is left waiting.
void collectively(const Communicator& communicator, const std::function<void()>& work);

}  // namespace lumr
