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

    /// The end of a step from t, one of even ones that land on `stop`.
    [[nodiscard]] double next_end(double t, double stop) const;
    /// No step from t can usefully be shorter.
    [[nodiscard]] bool is_shortest(double t, double end) const { return end - t <= 2 * shortest(t); }
    void halve(double t, double end) { wanted_ = (end - t) / 2; }
    /// Tells it of a jump in the data, after which u has a new clock.
    void restart(double t) { last_restart_ = t; }

    /// A moving edge makes the data noisy, as the cells that it cuts are integrated only so well. Noise does not add up
    /// over the steps, so each may use the whole tolerance.
    void expect_noise(bool is_noisy) { step_tolerance_ = is_noisy ? time_.tolerance : local_tolerance(time_); }

    /// Judges the attempt that `steps` has just made, and chooses the next length.
    [[nodiscard]] bool approves(TrBdf2& steps, double end, const TrBdf2::Attempt& attempt);
    /// Of a step that counts.
    void record(double t, double end, const TrBdf2::Attempt& attempt);
    /// Whether the last steps show u growing ever faster, and far faster than it has.
    [[nodiscard]] bool sees_blow_up() const;

private:
    [[nodiscard]] double shortest(double t) const;
    [[nodiscard]] bool has_foresight(double t) const;
    [[nodiscard]] double allowed_error(double t, const features::Interval& reached) const;
    void consider_growing(double length, double factor);

    const Time& time_;
    double step_tolerance_ = local_tolerance(time_);
    double wanted_;
    double last_restart_;
    int calm_steps_needed_ = 0;  ///< Before the steps may grow again.
    features::Interval range_;

    // While u only begins to move, its range is no measure: that shrinks with the step, and in the tail of a pulse it
    // may be 1e-100. The range that a rejected attempt has reached serves until its time has come. And each time the
    // range has grown a hundredfold, one attempt is made to scout far ahead.
    double foreseen_range_ = 0;
    double foreseen_for_ = 0;
    double scouted_range_;
    std::optional<double> wanted_after_scouting_;

    double growth_rate_ = 0;  ///< Of the magnitude of u, in the last step.
    int steps_speeding_up_ = 0;
};

}  // namespace lumr::stepping
