#include <lumr/solvers/stepping/step_control.hpp>

#include <algorithm>

#include <lumr/solvers/stepping/instants.hpp>

namespace lumr::stepping {

namespace {

/// A range that is this share of another has barely begun.
constexpr double barely = 1e-2;

}  // namespace

StepControl::StepControl(const Time& time, const features::Interval& range)
    : time_(time),
      wanted_(time.step.value_or((time.end - time.start) / 100)),
      last_restart_(time.start),
      range_(range),
      scouted_range_(range.width()) {}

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
    return std::max({8 * instant(t, time_.start), of_time_since_restart * (t - last_restart_),
                     of_whole_span * (time_.end - time_.start)});
}

bool StepControl::has_foresight(double t) const {
    return t < foreseen_for_ && range_.width() <= barely * foreseen_range_;
}

double StepControl::allowed_error(double t, const features::Interval& reached) const {
    const features::Interval all = hull(range_, reached);
    constexpr double rounding = 1e-12;
    return std::max({step_tolerance_ * std::max(all.width(), has_foresight(t) ? foreseen_range_ : 0),
                     rounding * all.largest(), std::numeric_limits<double>::min()});
}

void StepControl::consider_growing(double length, double factor) {
    constexpr double least_growth = 1.5;
    constexpr double most_growth = 5;
    if (factor < least_growth) return;
    if (calm_steps_needed_ > 0) {
        --calm_steps_needed_;
    } else {
        wanted_ = std::max(wanted_, length * std::min(factor, most_growth));
    }
}

bool StepControl::approves(TrBdf2& steps, double end, const TrBdf2::Attempt& attempt) {
    const double t = steps.t();
    const double length = end - t;
    const std::optional<double> before_scouting = std::exchange(wanted_after_scouting_, std::nullopt);
    if (!is_converged(attempt.reason)) {
        wanted_ = std::min(length / 4, before_scouting.value_or(length));
        return false;
    }
    if (time_.step) {
        wanted_ = std::min(*time_.step, 2 * wanted_);
        return true;
    }
    // Damping may excuse this much. Beyond it, the sources would be summed too roughly, however soon u forgets them.
    constexpr double most_damping = 30;
    double excess = attempt.error / allowed_error(t, attempt.range);
    if (excess > 1 && excess < most_damping)
        excess *= std::clamp(steps.damped_error() / attempt.error, 1 / most_damping, 1.0);

    constexpr double safety = 0.8;
    const double factor = safety * std::pow(excess, -1.0 / steps.error_power());
    if (excess <= 1) {
        if (before_scouting) wanted_ = length;
        consider_growing(length, factor);
        return true;
    }
    constexpr double mildest_cut = 0.7;
    constexpr double deepest_cut = 0.01;
    wanted_ = std::min(length * std::clamp(factor, deepest_cut, mildest_cut), before_scouting.value_or(length));
    if (!steps.is_starting() && !before_scouting) calm_steps_needed_ = 4;
    if (const double reached = hull(range_, attempt.range).width(); reached > foreseen_range_ || t >= foreseen_for_) {
        foreseen_range_ = reached;
        foreseen_for_ = end;
    }
    return false;
}

void StepControl::record(double t, double end, const TrBdf2::Attempt& attempt) {
    const double rate = (attempt.range.largest() - range_.largest()) / (end - t);
    range_ = hull(range_, attempt.range);
    constexpr double far_faster = 1e5;  // Than on average since the start.
    const bool is_speeding_up = rate > growth_rate_ && rate * (end - time_.start) > far_faster * range_.width();
    steps_speeding_up_ = is_speeding_up ? steps_speeding_up_ + 1 : 0;
    growth_rate_ = rate;

    if (time_.step || has_foresight(end) || scouted_range_ >= barely * range_.width()) return;
    constexpr double far = 1000;
    if (std::exchange(scouted_range_, range_.width()) > 0)
        wanted_after_scouting_ = std::exchange(wanted_, far * wanted_);
}

bool StepControl::sees_blow_up() const {
    constexpr int trend = 3;
    return steps_speeding_up_ >= trend;
}

}  // namespace lumr::stepping
