#include <lumr/interface/conservative/edge_solves.hpp>

#include <algorithm>
#include <map>

#include <lumr/core/parallel/parallel.hpp>
#include <lumr/interface/conservative/edge_matrices.hpp>

namespace lumr {

EdgeSolves::EdgeSolves(const SchurComplement& complement) : skeleton_(complement.skeleton()) {
    const EdgeMatrices source(complement);
    std::vector<int> edges;
    for (int b = 0; b < std::ssize(skeleton_.own_blocks()); ++b) {
        for (const int e : skeleton_.owned_by(skeleton_.first_block() + b)) {
            if (skeleton_.entities()[e].is_edge() && !skeleton_.entities()[e].fixed) edges.push_back(e);
        }
    }
    std::map<EdgeMatrices::Kind, std::size_t> starts;
    std::vector<std::size_t> to_invert;
    std::size_t stored = 0;
    for (const Batch& batch : batches_of(edges, [&](int e) { return source.kind_of(e); })) {
        const auto kind = source.kind_of(batch.members[0]);
        if (!EdgeMatrices::is_shared(kind) || !starts.contains(kind)) {
            starts[kind] = std::exchange(stored, stored + static_cast<std::size_t>(kind[0]) * kind[0] * lanes);
            to_invert.push_back(groups_.size());
        }
        groups_.push_back({batch, kind[0], starts[kind]});
    }

    inverses_ = Array(stored);
    parallel_for(
        to_invert.size(),
        [&](std::size_t task) {
            const Group& group = groups_[to_invert[task]];
            const int entries = group.size * group.size;
            thread_local Array scratch;
            double* work = room_in(scratch, static_cast<std::size_t>(entries) * (lanes + 1));
            std::array<const double*, lanes> matrices{};
            for (int lane = 0; lane < lanes; ++lane) {
                double* matrix = work + (lane + 1) * entries;
                matrices[lane] = matrix;
                source.assemble(group.members[lane], matrix, work);
            }
            kernels().interleave(matrices.data(), entries, &inverses_[group.inverse_start]);
            kernels().invert(&inverses_[group.inverse_start], group.size);
        },
        4);
}

void EdgeSolves::apply(std::span<const double> in, std::span<double> out) const {
    fill(out, 0.0);
    parallel_for(
        groups_.size(),
        [&](std::size_t g) {
            const Group& group = groups_[g];
            thread_local Array scratch;
            double* loads = room_in(scratch, 2 * static_cast<std::size_t>(group.size) * lanes);
            double* solutions = loads + group.size * lanes;
            kernels().interleave(group.addresses([&](int e) { return &in[skeleton_.address({e}).index]; }).data(),
                                 group.size, loads);
            kernels().multiply(&inverses_[group.inverse_start], group.size, loads, solutions);
            kernels().deinterleave(solutions, group.size,
                                   group.addresses([&](int e) { return &out[skeleton_.address({e}).index]; }).data());
        },
        16);
}

}  // namespace lumr
