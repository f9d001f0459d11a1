#include <lumr/solvers/stepping/step_control.hpp>

#include <algorithm>

#include <lumr/solvers/stepping/instants.hpp>

namespace lumr::stepping {

StepControl::StepControl(const Time& time, const features::Interval& range)
    : time_(time),
      wanted_(time.step.value_or((time.end - time.start) / 100)),
      last_restart_(time.start),
      range_(range) {}

/// Errors add up over the steps, whose number goes with the local tolerance to the power -1/3. So this keeps their sum
/// in proportion to the tolerance.
double StepControl::local_tolerance(const Time& time) {
    return std::min(time.tolerance, 10 * std::pow(time.tolerance, 1.5));
}

double StepControl::next_end(double t, double stop) const {
    constexpr double rounding = 1e-9;
    const double steps = std::ceil((stop - t) / std::max(wanted_, shortest(t)) * (1 - rounding));
    return steps <= 1 ? stop : t + (stop - t) / steps;
}

double StepControl::shortest(double t) const {
    constexpr double of_time_since_restart = 1e-11;
    constexpr double of_whole_span = 1e-20;
    return std::max(
        {8 * instant(t), of_time_since_restart * (t - last_restart_), of_whole_span * (time_.end - time_.start)});
}

double StepControl::allowed_error(double length, const features::Interval& reached) const {
    const features::Interval all = hull(range_, reached);
    // While u only begins to move, its range shrinks with the step, and no step would be short enough by that measure.
    constexpr double barely = 1e-2;
    const double foreseen = range_.width() <= barely * foreseen_rate_ * length ? foreseen_rate_ * length : 0;
    constexpr double rounding = 1e-12;
    return std::max({local_tolerance(time_) * std::max(all.width(), foreseen), rounding * all.largest(),
                     std::numeric_limits<double>::min()});
}

bool StepControl::approves(double t, double end, const TrBdf2::Attempt& attempt, int power) {
    const double length = end - t;
    if (!is_converged(attempt.reason)) {
        wanted_ = length / 4;
        return false;
    }
    if (time_.step) {
        wanted_ = std::min(*time_.step, 2 * wanted_);
        return true;
    }
    constexpr double safety = 0.8;
    constexpr double least_growth = 1.5;
    constexpr double most_growth = 5;
    constexpr double mildest_cut = 0.7;
    constexpr double deepest_cut = 0.01;
    const double excess = attempt.error / allowed_error(length, attempt.range);
    const double factor = safety * std::pow(excess, -1.0 / power);
    if (excess <= 1) {
        if (factor >= least_growth) wanted_ = std::max(wanted_, length * std::min(factor, most_growth));
        return true;
    }
    wanted_ = length * std::clamp(factor, deepest_cut, mildest_cut);
    foreseen_rate_ = std::max(foreseen_rate_, hull(range_, attempt.range).width() / length);
    return false;
}

void StepControl::record(double t, double end, const TrBdf2::Attempt& attempt) {
    const double rate = (attempt.range.largest() - range_.largest()) / (end - t);
    range_ = hull(range_, attempt.range);
    constexpr double far_faster = 1e5;  // Than on average since the start.
    const bool is_speeding_up = rate > growth_rate_ && rate * (end - time_.start) > far_faster * range_.width();
    steps_speeding_up_ = is_speeding_up ? steps_speeding_up_ + 1 : 0;
    growth_rate_ = rate;
    foreseen_rate_ = 0;
    worst_error_ = std::max(worst_error_, attempt.error);
}

bool StepControl::sees_blow_up() const {
    constexpr int trend = 3;
    return steps_speeding_up_ >= trend;
}

}  // namespace lumr::stepping
