// What a step would miss of the coefficients that depend on time: their jumps, and pulses between its stages.
#pragma once

#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/features/bounds.hpp>
#include <lumr/tiles/problem.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr::stepping {

/// Formulas are searched by their bounds, over the whole domain at once, so no pulse is too short to be found. A
/// caller's own function is looked at on even times instead. The answers are the same on every rank.
class DataWatch {
public:
    /// Each such function is evaluated at no more than `samples` points. Changes by less than `negligible` times a
    /// coefficient's magnitude are none.
    DataWatch(const Tessellation& tessellation, const Problem& given, const features::Interval& range_of_u,
              double samples, double negligible);

    /// For the coefficients that read u too.
    void set_range(const features::Interval& of_u) { range_ = of_u; }

    /// The first time between these two at which a coefficient jumps. The edge of a spot that moves is no jump in time.
    [[nodiscard]] std::optional<double> first_jump(double from, double to) const;
    [[nodiscard]] bool jumps_at(double t) const;
    /// Whether there is such an edge at this time.
    [[nodiscard]] bool has_moving_edge(double t) const;
    /// The label of a coefficient that does something on a step which its values after these shares of it do not show.
    [[nodiscard]] std::optional<std::string> hidden_pulse(double from, double to, std::span<const double> shares) const;
    /// The same for a step whose first stage comes only after this share of it, as the first step's does. A sudden rise
    /// at its start is no pulse, but a value there that has faded by that stage is.
    [[nodiscard]] std::optional<std::string> pulse_in_first_step(double from, double to, double first_share) const;

private:
    /// A function without bounds, as one number for each of the even times.
    struct Trace {
        Coefficient coefficient;
        std::vector<double> values;
    };

    [[nodiscard]] features::Bounds bounds_on(const Coefficient& formula, const features::Interval& times) const;
    [[nodiscard]] features::Interval within(double from, double to) const;
    [[nodiscard]] bool may_jump(const Coefficient& formula, const features::Interval& times) const;
    [[nodiscard]] bool may_jump_near(const Coefficient& formula, double t, double instants_later) const;
    [[nodiscard]] bool keeps_jumping(const Coefficient& formula, double t) const;
    [[nodiscard]] std::optional<double> first_jump_of(const Coefficient& formula,
                                                      const features::Interval& times) const;
    [[nodiscard]] bool hides_pulse(const Coefficient& formula, const features::Interval& step,
                                   std::span<const double> shares) const;
    [[nodiscard]] bool hides_pulse(const Trace& trace, const features::Interval& step,
                                   std::span<const double> shares) const;
    [[nodiscard]] double time_of(const Trace& trace, std::size_t sample) const;
    [[nodiscard]] double signal(const Coefficient& function, double t) const;

    features::Box space_;
    features::Interval span_;
    features::Interval range_;
    double traced_u_;  ///< Near the initial values, but none at which a law vanishes by chance.
    double negligible_;
    Points spots_;
    std::vector<Coefficient> formulas_;
    std::vector<Trace> traces_;
};

}  // namespace lumr::stepping
