// The solver of a system that is small enough for every rank to solve all of it.
#pragma once

#include <algorithm>
#include <memory>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/interface/spread/spread_rows.hpp>

namespace lumr {

/// `Factors` is an operator that is made from a `SparseMatrix`. Every rank calls the constructor, and `apply`.
template <class Factors>
class RedundantSolver final : public Operator {
public:
    explicit RedundantSolver(const SpreadRows& matrix) : rows_(matrix.rows()) {
        const SparseMatrix whole = matrix.whole();
        collectively(rows_.ranks(), [&] { factors_ = std::make_unique<Factors>(whole); });
    }

    void apply(std::span<const double> in, std::span<double> out) const override {
        std::vector<double> solution(rows_.total());
        factors_->apply(gather_all(rows_.ranks(), std::vector(in.begin(), in.end())), solution);
        std::copy_n(solution.begin() + rows_.first(), rows_.size(), out.begin());
    }

private:
    Stretches rows_;
    std::unique_ptr<Factors> factors_;
};

}  // namespace lumr
