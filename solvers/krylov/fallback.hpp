// A method with another behind it.
#pragma once

#include <functional>
#include <memory>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/solvers/krylov/linear_solver.hpp>

namespace lumr {

/// The first method for as long as it works or can be strengthened; then the second, which is set up only then.
class WithFallback final : public LinearSolver {
public:
    using Factory = std::function<std::unique_ptr<LinearSolver>()>;

    WithFallback(const Factory& first, Factory second) : second_(std::move(second)) {
        unless_singular([&] { current_ = first(); });
    }

    StopReason solve(std::span<const double> b, std::span<double> x, Monitor& monitor) override {
        StopReason reason{};
        while (!unless_singular([&] { reason = current_->solve(b, x, monitor); })) {
        }
        return reason;
    }

    bool strengthen() override {
        bool stronger = true;
        unless_singular([&] { stronger = current_->strengthen(); });
        return stronger || fall_back();
    }

private:
    bool fall_back() {
        if (!second_) return false;
        current_.reset();
        current_ = std::exchange(second_, nullptr)();
        return true;
    }

    /// Whether `work` ran to its end. If it met a zero pivot, the second method has taken over.
    bool unless_singular(const std::function<void()>& work) {
        try {
            work();
            return true;
        } catch (const ZeroPivotError&) {
            if (!fall_back()) throw;
            return false;
        }
    }

    Factory second_;
    std::unique_ptr<LinearSolver> current_;
};

}  // namespace lumr
