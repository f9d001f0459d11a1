#include <lumr/solvers/stepping/data_watch.hpp>

#include <queue>

#include <lumr/solvers/stepping/instants.hpp>
#include <lumr/tiles/features/patch.hpp>
#include <lumr/tiles/laws/dependence.hpp>
#include <lumr/tiles/model/labels.hpp>

namespace lumr::stepping {
namespace {

using features::Interval;

/// Bounds that stay too wide, as those of t - t do, end a search after so many halvings.
constexpr int most_looks = 2000;
/// At which a function without bounds is traced.
constexpr std::size_t most_spots = 16;

/// The values that a step's stages would lead one to expect between them.
class Expected {
public:
    void see(const Interval& value) {
        lows_ = hull(lows_.value_or(value.low), value.low);
        highs_ = hull(highs_.value_or(value.high), value.high);
    }
    [[nodiscard]] double largest() const { return hull(lows_.value(), highs_.value()).largest(); }

    /// By how much a value goes beyond them, and beyond the `margin`. A stage then sees at least 40 % of any peak that
    /// does not.
    [[nodiscard]] double excess(const Interval& value, double margin) const {
        constexpr double between_stages = 1.5;
        const double above = value.high - highs_.value().high - between_stages * highs_.value().width() - margin;
        const double below = lows_.value().low - between_stages * lows_.value().width() - margin - value.low;
        return std::fmax(0, std::fmax(above, below));  // Infinite bounds make NaN, and show nothing.
    }

private:
    // Each end on its own, since the other may be far away in space.
    std::optional<Interval> lows_, highs_;
};

/// A moment in these times, long enough for bounds to have a slope on it.
Interval glimpse(const Interval& times, double share) {
    constexpr double brief = 1e-4;
    const double from = std::lerp(times.low, times.high, share * (1 - brief));
    return {from, std::min(from + brief * times.width(), times.high)};
}

std::pair<Interval, Interval> halves_of(const Interval& times) {
    return {{times.low, times.middle()}, {times.middle(), times.high}};
}

}  // namespace

DataWatch::DataWatch(const Tessellation& tessellation, const Problem& given, const Interval& range_of_u, double samples,
                     double negligible)
    : space_(features::box_around(tessellation)),
      span_(given.time.value().start, given.time.value().end),
      range_(range_of_u),
      traced_u_(range_of_u.middle() + std::max(range_of_u.width(), 1.0) / 7),
      negligible_(negligible) {
    const Points centres = some_cells(tessellation).centres;
    for (std::size_t p = 0; p < centres.size(); p += 1 + centres.size() / most_spots)
        spots_.add(centres[p], tessellation.dimension());

    const Problem problem = with_labels(given);
    Coefficient last;
    for_each_coefficient(problem, [&](const Coefficient& coefficient, Use /*use*/) {
        if (!coefficient.reads().t || coefficient.same_as(std::exchange(last, coefficient))) return;
        if (features::has_bounds(coefficient)) {
            formulas_.push_back(coefficient);
            return;
        }
        const double times = samples / most_spots;
        Trace& trace = traces_.emplace_back(Trace{coefficient, std::vector<double>(static_cast<std::size_t>(times))});
        for (std::size_t k = 0; k < trace.values.size(); ++k) trace.values[k] = signal(coefficient, time_of(trace, k));
    });
}

double DataWatch::time_of(const Trace& trace, std::size_t sample) const {
    return span_.low + span_.width() * (static_cast<double>(sample) + 0.5) / static_cast<double>(trace.values.size());
}

/// The weights differ, so that the halves of an odd function do not cancel.
double DataWatch::signal(const Coefficient& function, double t) const {
    std::array<double, most_spots> values{};
    std::array<double, most_spots> u{};
    u.fill(traced_u_);
    PointArrays points = spots_.arrays().part(0, function.reads().position ? spots_.size() : 1);
    points.t = t;
    points.u = std::span(u).first(points.size());
    function.evaluate_unchecked(points, std::span(values).first(points.size()));
    double sum = 0;
    for (std::size_t p = 0; p < points.size(); ++p)
        sum += std::isfinite(values[p]) ? values[p] * static_cast<double>(most_spots + p) : 0;
    return sum;
}

features::Bounds DataWatch::bounds_on(const Coefficient& formula, const Interval& times) const {
    return features::bounds_of(formula, {.dimension = 1, .along = {times}, .u = range_, .space = &space_});
}

/// Without the jumps at its two ends.
Interval DataWatch::within(double from, double to) const {
    return {from + 2 * instant(std::max(std::abs(from), to - from), span_.low), just_before(to, span_.low)};
}

bool DataWatch::may_jump(const Coefficient& formula, const Interval& times) const {
    return bounds_on(formula, times).jumps.axes != 0;
}

std::optional<double> DataWatch::first_jump_of(const Coefficient& formula, const Interval& times) const {
    std::vector<Interval> waiting{times};  // The earliest is last.
    for (int look = 0; look < most_looks && !waiting.empty(); ++look) {
        const Interval part = waiting.back();
        waiting.pop_back();
        if (!may_jump(formula, part)) continue;
        if (part.width() <= instant(part.largest(), span_.low) / 4)
            return part.low > times.low ? std::optional(part.high) : std::nullopt;
        const auto [earlier, later] = halves_of(part);
        waiting.insert(waiting.end(), {later, earlier});
    }
    return std::nullopt;
}

std::optional<double> DataWatch::first_jump(double from, double to) const {
    Interval times = within(from, to);
    std::optional<double> first;
    for (const Coefficient& formula : formulas_) {
        if (times.width() <= 0) break;
        if (const std::optional<double> jump = first_jump_of(formula, times)) first = times.high = *jump;
    }
    return first;
}

bool DataWatch::may_jump_near(const Coefficient& formula, double t, double instants_later) const {
    const double unit = instant(t, span_.low);
    return may_jump(formula, {t + (instants_later - 2) * unit, t + (instants_later + 2) * unit});
}

bool DataWatch::keeps_jumping(const Coefficient& formula, double t) const {
    constexpr double aside = 8;
    return may_jump_near(formula, t, -aside) && may_jump_near(formula, t, aside);
}

bool DataWatch::jumps_at(double t) const {
    return std::ranges::any_of(formulas_, [&](const Coefficient& formula) {
        return may_jump_near(formula, t, 0) && !keeps_jumping(formula, t);
    });
}

bool DataWatch::has_moving_edge(double t) const {
    return std::ranges::any_of(formulas_, [&](const Coefficient& formula) { return keeps_jumping(formula, t); });
}

/// Looks for a time at which the value or its rate is not as expected, first where the bounds allow the most.
bool DataWatch::hides_pulse(const Coefficient& formula, const Interval& step, std::span<const double> shares) const {
    Expected values;
    Expected rates;
    for (const double share : shares) {
        const features::Bounds seen = bounds_on(formula, glimpse(step, share));
        values.see(seen.value);
        rates.see(seen.slope[0] * step.width());
    }
    const double margin = std::isfinite(values.largest()) ? negligible_ * values.largest() : 0;
    const auto excess_on = [&](const Interval& times) {
        const features::Bounds bounds = bounds_on(formula, times);
        if (bounds.gap.extent == features::Gap::Extent::all) return 0.0;
        return values.excess(bounds.value, margin) + rates.excess(bounds.slope[0] * step.width(), margin);
    };

    struct Suspect {
        double excess;
        Interval times;
        bool operator<(const Suspect& other) const { return excess < other.excess; }
    };
    std::priority_queue<Suspect> suspects;
    const auto suspect = [&](const Interval& times) {
        const double excess = times.width() > instant(times.largest(), span_.low) ? excess_on(times) : 0;
        if (excess > 0) suspects.push({excess, times});
    };
    suspect(step);
    for (int look = 0; look < most_looks && !suspects.empty(); look += 3) {
        const Interval times = suspects.top().times;
        suspects.pop();
        if (excess_on(glimpse(times, 0.5)) > 0) return true;
        const auto [earlier, later] = halves_of(times);
        suspect(earlier);
        suspect(later);
    }
    return false;
}

bool DataWatch::hides_pulse(const Trace& trace, const Interval& step, std::span<const double> shares) const {
    Expected values;
    for (const double share : shares) values.see(signal(trace.coefficient, std::lerp(step.low, step.high, share)));
    const double samples_before = (step.low - span_.low) / span_.width() * static_cast<double>(trace.values.size());
    for (auto k = static_cast<std::size_t>(std::ceil(samples_before - 0.5));
         k < trace.values.size() && time_of(trace, k) < step.high; ++k) {
        if (values.excess(trace.values[k], negligible_ * values.largest()) > 0) return true;
    }
    return false;
}

std::optional<std::string> DataWatch::hidden_pulse(double from, double to, std::span<const double> shares) const {
    if (formulas_.empty() && traces_.empty()) return std::nullopt;
    const Interval step = within(from, to);
    for (const Coefficient& formula : formulas_) {
        if (hides_pulse(formula, step, shares)) return formula.label();
    }
    for (const Trace& trace : traces_) {
        if (hides_pulse(trace, step, shares)) return trace.coefficient.label();
    }
    return std::nullopt;
}

std::optional<std::string> DataWatch::pulse_in_first_step(double from, double to, double first_share) const {
    constexpr std::array even_shares{0.0, 0.5, 1.0};
    if (auto label = hidden_pulse(from, to, even_shares)) return label;

    const auto fades = [&, step = within(from, to)](const auto& magnitude_at) {
        constexpr double at_once = 1e-6;
        constexpr double faded = 0.4;
        const auto after = [&](double share) { return magnitude_at(std::lerp(step.low, step.high, share)); };
        return std::max(after(first_share), after(1)) < faded * after(at_once);
    };
    for (const Coefficient& formula : formulas_) {
        if (fades([&](double t) { return bounds_on(formula, t).value.largest(); })) return formula.label();
    }
    for (const Trace& trace : traces_) {
        if (fades([&](double t) { return std::abs(signal(trace.coefficient, t)); })) return trace.coefficient.label();
    }
    return std::nullopt;
}

}  // namespace lumr::stepping
