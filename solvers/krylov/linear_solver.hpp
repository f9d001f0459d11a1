// What a method is, once it is set up.
#pragma once

#include <memory>
#include <span>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/solvers/krylov/gmres.hpp>

namespace lumr {

class LinearSolver {
public:
    virtual ~LinearSolver() = default;
    /// Overwrites x with an approximation to A^-1 b, until the monitor stops it. The verdict rests on the method's own
    /// estimate of the residual: `solve_checked` does not take its word.
    virtual StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) = 0;
    /// Turns to a more robust and more costly variant, if there is one left.
    virtual bool strengthen() { return false; }

    /// Applies its preconditioner once. Every method for a matrix can.
    virtual void precondition(std::span<const double> /*in*/, std::span<double> /*out*/) const {
        throw InputError("this method has no preconditioner to lend");
    }
};

/// GMRES on a whole system, with any preconditioner.
class PreconditionedGmres final : public LinearSolver {
public:
    PreconditionedGmres(const VectorSpace& space, const Operator& a, std::unique_ptr<Operator> preconditioner,
                        GmresOptions options)
        : space_(space), a_(a), preconditioner_(std::move(preconditioner)), options_(options) {}

    StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) override {
        return gmres(space_, a_, *preconditioner_, b, x, monitor, options_);
    }
    void precondition(std::span<const double> in, std::span<double> out) const override {
        preconditioner_->apply(in, out);
    }

private:
    const VectorSpace& space_;
    const Operator& a_;
    std::unique_ptr<Operator> preconditioner_;
    GmresOptions options_;
};

}  // namespace lumr
