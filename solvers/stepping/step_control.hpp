// How long the next time step should be, and whether the last was good enough.
#pragma once

#include <lumr/solvers/stepping/tr_bdf2.hpp>
#include <lumr/tiles/time.hpp>

namespace lumr::stepping {

/// A new length costs a new set-up, so it changes seldom and then by much.
class StepControl {
public:
    /// `range` is that of the initial u.
    StepControl(const Time& time, const features::Interval& range);

    /// On the error of one step, relative to the range of u.
    [[nodiscard]] static double local_tolerance(const Time& time);
    /// Of u, at all times so far.
    [[nodiscard]] const features::Interval& range() const { return range_; }
    /// The largest estimate of an accepted step.
    [[nodiscard]] double worst_error() const { return worst_error_; }

    /// The end of a step from t, one of even ones that land on `stop`.
    [[nodiscard]] double next_end(double t, double stop) const;
    /// No step from t can usefully be shorter.
    [[nodiscard]] bool is_shortest(double t, double end) const { return end - t <= 2 * shortest(t); }
    void halve(double t, double end) { wanted_ = (end - t) / 2; }
    /// Tells it of a jump in the data, after which u has a new clock.
    void restart(double t) { last_restart_ = t; }

    /// Judges an attempt whose error goes with this power of its length, and chooses the next length.
    [[nodiscard]] bool approves(double t, double end, const TrBdf2::Attempt& attempt, int power);
    /// Of a step that counts.
    void record(double t, double end, const TrBdf2::Attempt& attempt);
    /// Whether the last steps show u growing ever faster, and far faster than it has.
    [[nodiscard]] bool sees_blow_up() const;

private:
    [[nodiscard]] double shortest(double t) const;
    [[nodiscard]] double allowed_error(double length, const features::Interval& reached) const;

    const Time& time_;
    double wanted_;
    double last_restart_;
    features::Interval range_;
    double foreseen_rate_ =
        0;  ///< At which the range has grown in the attempts that were rejected since the last step.
    double worst_error_ = 0;
    double growth_rate_ = 0;  ///< Of the magnitude of u, in the last step.
    int steps_speeding_up_ = 0;
};

}  // namespace lumr::stepping
