// The only way in which a tile learns of its neighbours' values.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include <lumr/core/communicator.hpp>
#include <lumr/core/operator.hpp>
#include <lumr/core/support/array.hpp>

namespace lumr {

/// An entry of a vector that is spread over ranks.
struct Address {
    int rank = 0;
    std::int64_t index = 0;  ///< In that rank's part.
    auto operator<=>(const Address&) const = default;
};

/// A fixed linear map from a spread vector to local values, each a weighted sum of entries from anywhere. What lies
/// on other ranks travels in one message from each, while the local sums are formed. Terms are added in the order in
/// which they were given, so the result does not depend on where they lie.
class ExchangePlan final : public Operator {
public:
    void reserve(std::size_t runs, std::size_t terms) {
        local_runs_.reserve(runs);
        terms_.reserve(terms);
    }
    /// Starts the next `length` results; they are zero until terms are added.
    void add_run(int length = 1);
    /// Adds `weight` times the entries from `source` on to the results of the current run.
    void add_term(Address source, double weight = 1);
    /// Ends the description. Every rank calls it.
    void commit(const Communicator& communicator);

    /// The number of results.
    [[nodiscard]] std::size_t size() const { return size_; }

    void apply(std::span<const double> in, std::span<double> out) const override { apply(in, out, {}); }
    /// Calls `meanwhile` when the results that need no message are ready, and the messages are still under way.
    void apply(std::span<const double> in, std::span<double> out, const std::function<void()>& meanwhile) const;
    /// Whether the results in [first, last) are all ready by then.
    [[nodiscard]] bool is_local(std::size_t first, std::size_t last) const;

private:
    struct Run {
        std::size_t start;
        std::size_t first_term;
        int length;
        int terms;
    };
    struct Term {
        Address source;  ///< Once committed, rank -1 marks an index into what was received.
        double weight;
    };
    struct Neighbour {
        int rank;
        std::vector<std::int64_t> to_send;
        std::size_t to_receive;
    };

    void evaluate(const ArrayOf<Run>& runs, const double* in, const double* received, double* out) const;

    Communicator communicator_;
    std::size_t size_ = 0;
    ArrayOf<Run> local_runs_;
    ArrayOf<Run> remote_runs_;  ///< In the order of their results.
    ArrayOf<Term> terms_;
    std::vector<Neighbour> neighbours_;
};

}  // namespace lumr
