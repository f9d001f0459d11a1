#include <lumr/interface/exchange_plan.hpp>

#include <algorithm>

#include <lumr/core/kernels/simd.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/parallel/transport.hpp>
#include <lumr/core/support/lists.hpp>

namespace lumr {

void ExchangePlan::add_run(int length) {
    local_runs_.push_back({size_, terms_.size(), length, 0});
    size_ += length;
}

void ExchangePlan::add_term(Address source, double weight) {
    terms_.push_back({source, weight});
    ++local_runs_.back().terms;
}

void ExchangePlan::commit(const Communicator& communicator) {
    communicator_ = communicator;
    if (communicator.size() == 1) return;
    const int here = communicator.rank();
    std::vector<Address> wanted;
    std::erase_if(local_runs_, [&](const Run& run) {
        const std::size_t before = wanted.size();
        for (const Term& term : std::span(terms_).subspan(run.first_term, run.terms)) {
            if (term.source.rank == here) continue;
            for (int e = 0; e < run.length; ++e) wanted.push_back({term.source.rank, term.source.index + e});
        }
        if (wanted.size() > before) remote_runs_.push_back(run);
        return wanted.size() > before;
    });

    sort_unique(wanted);
    for (Term& term : terms_) {
        if (term.source.rank != here)
            term.source = {-1, std::ranges::lower_bound(wanted, term.source) - wanted.begin()};
    }

    std::vector<std::vector<std::int64_t>> requests(communicator.size());
    for (const Address& address : wanted) requests[address.rank].push_back(address.index);
    auto orders = communicator.transport().swap_lists(requests);
    for (int rank = 0; rank < communicator.size(); ++rank) {
        if (orders[rank].empty() && requests[rank].empty()) continue;
        neighbours_.push_back({rank, std::move(orders[rank]), requests[rank].size()});
    }
}

void ExchangePlan::evaluate(const ArrayOf<Run>& runs, const double* in, const double* received, double* out) const {
    const Kernels& tuned = kernels();
    const auto evaluate_run = [&](std::size_t r) {
        const Run& run = runs[r];
        double* result = out + run.start;
        if (run.terms == 0) std::fill_n(result, run.length, 0.0);
        for (int t = 0; t < run.terms; ++t) {
            const auto [source, weight] = terms_[run.first_term + t];
            const double* values = (source.rank < 0 ? received : in) + source.index;
            if (run.length == 1) {
                *result = (t == 0 ? 0 : *result) + weight * *values;
            } else {
                (t == 0 ? tuned.scale : tuned.axpy)(weight, values, result, run.length);
            }
        }
    };
    parallel_for(runs.size(), evaluate_run, 1024);
}

void ExchangePlan::apply(std::span<const double> in, std::span<double> out,
                         const std::function<void()>& meanwhile) const {
    std::size_t sent = 0;
    std::size_t received = 0;
    for (const Neighbour& neighbour : neighbours_) {
        sent += neighbour.to_send.size();
        received += neighbour.to_receive;
    }
    std::vector<double> outbox(sent);
    std::vector<double> inbox(received);
    std::vector<Transport::Message> sends;
    std::vector<Transport::Message> receives;
    sent = received = 0;
    for (const Neighbour& neighbour : neighbours_) {
        sends.push_back({neighbour.rank, std::span(outbox).subspan(sent, neighbour.to_send.size())});
        receives.push_back({neighbour.rank, std::span(inbox).subspan(received, neighbour.to_receive)});
        for (const std::int64_t index : neighbour.to_send) outbox[sent++] = in[index];
        received += neighbour.to_receive;
    }
    communicator_.transport().exchange(sends, receives, [&] {
        evaluate(local_runs_, in.data(), nullptr, out.data());
        if (meanwhile) meanwhile();
    });
    evaluate(remote_runs_, in.data(), inbox.data(), out.data());
}

bool ExchangePlan::is_local(std::size_t first, std::size_t last) const {
    const auto run =
        std::ranges::partition_point(remote_runs_, [&](const Run& r) { return r.start + r.length <= first; });
    return run == remote_runs_.end() || run->start >= last;
}

}  // namespace lumr
