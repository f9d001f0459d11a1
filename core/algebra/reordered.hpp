// A solver that numbers the unknowns in its own way.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include <lumr/core/operator.hpp>
#include <lumr/core/support/array.hpp>
#include <lumr/core/support/lists.hpp>

namespace lumr {

/// The inner operator's entry k is entry `order[k]` of the caller's vectors. Entries not in the list pass unchanged.
class Reordered final : public Operator {
public:
    Reordered(std::vector<std::size_t> order, std::unique_ptr<Operator> inner)
        : order_(std::move(order)), inner_(std::move(inner)), in_(order_.size()), out_(order_.size()) {}

    void apply(std::span<const double> in, std::span<double> out) const override {
        for (std::size_t k = 0; k < order_.size(); ++k) in_[k] = in[order_[k]];
        inner_->apply(in_, out_);
        if (order_.size() < in.size()) std::copy(in.begin(), in.end(), out.begin());
        put_back(out_, order_, out);
    }

private:
    std::vector<std::size_t> order_;
    std::unique_ptr<Operator> inner_;
    mutable Array in_;
    mutable Array out_;
};

}  // namespace lumr
