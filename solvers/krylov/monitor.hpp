// When an iteration stops, and what it leaves on record.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <lumr/solvers/report.hpp>

namespace lumr {

/// The extreme eigenvalues of a preconditioned operator.
struct Spectrum {
    double smallest = 0;
    double largest = 0;
};

/// One monitor follows a solve through all its restarts.
class Monitor {
public:
    using Progress = std::function<void(int iteration, double residual)>;

    /// Residuals are recorded relative to `reference`.
    Monitor(double target, int max_iterations, double reference = 1, Progress progress = {})
        : target_(target), max_iterations_(max_iterations), reference_(reference), progress_(std::move(progress)) {}

    /// Why an iteration with this norm of the residual should stop, if it should.
    [[nodiscard]] std::optional<StopReason> check(double residual) const {
        if (!std::isfinite(residual)) return StopReason::not_finite;
        if (residual <= target_) return StopReason::tolerance;
        if (iterations() >= max_iterations_) return StopReason::max_iterations;
        return std::nullopt;
    }

    /// Counts one iteration, and checks it.
    std::optional<StopReason> step(double residual) {
        history_.push_back(residual / reference_);
        if (progress_) progress_(iterations(), history_.back());
        const auto reason = check(residual);
        return !reason && is_too_slow() ? StopReason::stagnation : reason;
    }

    /// From now on, stops with `stagnation` when at the recent rate the target is more than `iterations` away; 0 for
    /// never. The rate is that of the last `window` iterations.
    void expect_within(int iterations, int window = 10) {
        window_ = window;
        patience_ = iterations;
        patient_since_ = this->iterations();
    }

    /// From the first run of CG that took a step.
    [[nodiscard]] std::optional<Spectrum> spectrum() const { return spectrum_; }
    void offer(Spectrum spectrum) { spectrum_ = spectrum_.value_or(spectrum); }

    [[nodiscard]] double target() const { return target_; }
    void set_target(double target) { target_ = target; }
    [[nodiscard]] int iterations() const { return static_cast<int>(history_.size()) - 1; }
    [[nodiscard]] const std::vector<double>& history() const { return history_; }

private:
    [[nodiscard]] bool is_too_slow() const {
        if (patience_ == 0 || iterations() <= patient_since_ + window_) return false;
        // The residual of CG may rise for a while, so the gain counts from the highest point.
        const double gain = std::log(*std::max_element(history_.end() - window_ - 1, history_.end()) / history_.back());
        return gain * patience_ < window_ * std::log(history_.back() * reference_ / target_);
    }

    std::optional<Spectrum> spectrum_;
    int patience_ = 0;
    int patient_since_ = 0;
    int window_ = 0;
    double target_;
    int max_iterations_;
    double reference_;
    Progress progress_;
    std::vector<double> history_{1.0};
};

}  // namespace lumr
