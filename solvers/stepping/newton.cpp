#include <lumr/solvers/stepping/newton.hpp>

#include <lumr/core/error.hpp>
#include <lumr/solvers/checks/inspection.hpp>
#include <lumr/solvers/stepping/entries.hpp>

namespace lumr::stepping {
namespace {

/// Of the magnitude of u: a correction this small is rounding.
constexpr double rounded_correction = 1e-13;

}  // namespace

class Newton::Run {
public:
    Run(Newton& owner, Array& u, const Stage& stage, const NewtonGoal& goal)
        : system_(owner.system_),
          correction_(owner.correction_),
          trial_(owner.trial_),
          u_(u),
          stage_(stage),
          goal_(goal),
          is_linear_(!system_.model().is_nonlinear()) {}

    NewtonResult run() && {
        result_.reason = iterate();
        if (is_converged(result_.reason) && goal_.conserves) conserve();
        return std::move(result_);
    }

private:
    StopReason iterate() {
        const std::optional<Imbalance> first = evaluated(u_);
        if (!first) return StopReason::not_finite;
        record(*first);
        first_magnitude_ = now_.range.largest();
        while (now_.norm > rounded_residual * now_.load) {
            if (result_.iterations == goal_.max_iterations || has_stalled())
                return verdict_or(is_linear_ ? StopReason::stagnation : StopReason::no_solution);
            if (const std::optional<StopReason> verdict = is_linear_ ? refine() : descend()) return *verdict;
        }
        return now_.load == 0 ? StopReason::zero_load : StopReason::tolerance;
    }

    /// One iteration on linear equations. The first is usually the last, and its residual is needed anyway.
    std::optional<StopReason> refine() {
        const bool is_first = result_.iterations == 0;
        const StopReason reason = correct(usual_reduction(), is_first ? Care::quick : Care::checked);
        if (!is_converged(reason)) return verdict_or(reason);
        update(u_, 1, 1, correction_);
        const std::optional<Imbalance> next = evaluated(u_);
        if (!next) return StopReason::not_finite;
        record(*next);
        if (meets_target()) return StopReason::tolerance;
        if (!is_first && correction_size() <= allowed_error()) return verdict_or(StopReason::rounding_floor);
        return std::nullopt;
    }

    /// One iteration on nonlinear equations.
    std::optional<StopReason> descend() {
        // A solve that is as exact as the residual is small keeps the convergence quadratic: Dembo, Eisenstat and
        // Steihaug, SIAM J. Numer. Anal. 19 (1982).
        const double forcing = std::min(1e-3, relative_residual(now_));
        const StopReason reason = correct(std::max(forcing, std::min(usual_reduction(), 1e-2)), Care::checked);
        if (!is_converged(reason)) return reason;

        const double last_size = std::exchange(size_, correction_size());
        const double last_norm = now_.norm;
        // Where a derivative is infinite, corrections start small and grow.
        const bool is_last = size_ <= allowed_error() && (size_ <= last_size || is_within_tolerance());
        if (!search_line(is_last)) return StopReason::no_solution;
        if (is_last) return is_within_tolerance() ? StopReason::tolerance : StopReason::rounding_floor;
        const double next_size = size_ * now_.norm / last_norm;
        if (meets_target() && next_size <= allowed_error()) return StopReason::tolerance;
        return std::nullopt;
    }

    StopReason correct(double reduction, ImplicitSystem::Care care) {
        ++result_.iterations;
        return system_.find_correction(u_, stage_, now_.norm, reduction, care, correction_);
    }

    /// Halves the correction until the residual falls. That of the `last` one is rounding, and need not.
    bool search_line(bool is_last) {
        constexpr double least_gain = 1e-4;  // Armijo's rule.
        for (int halvings = 0; halvings <= goal_.max_halvings; ++halvings) {
            const double share = std::ldexp(1.0, -halvings);
            for_each_entry(u_.size(), [&](std::size_t p) { trial_[p] = u_[p] + share * correction_[p]; });
            const std::optional<Imbalance> next = evaluated(trial_);
            if (!next || (!is_last && next->norm > (1 - least_gain * share) * now_.norm)) continue;
            u_.swap(trial_);
            record(*next);
            return true;
        }
        return false;
    }

    /// None where the equations have no value.
    std::optional<Imbalance> evaluated(Array& u) {
        try {
            system_.states().impose(u);
            const Imbalance found = system_.evaluate(u, stage_);
            if (std::isfinite(found.norm) && std::isfinite(found.load)) return found;
        } catch (const InputError& error) {
            result_.obstacle = error.what();
        }
        return std::nullopt;
    }

    void record(const Imbalance& imbalance) {
        now_ = imbalance;
        norms_.push_back(now_.norm);
        result_.history.push_back(relative_residual(now_));
        if (goal_.progress && result_.iterations > 0) goal_.progress(result_.iterations, result_.history.back());
    }

    [[nodiscard]] bool has_stalled() const {
        const std::size_t patience = is_linear_ ? 2 : 8;  // Iterations in which the residual must halve.
        return norms_.size() > patience && norms_.back() > norms_[norms_.size() - 1 - patience] / 2;
    }

    [[nodiscard]] bool is_within_tolerance() const { return now_.norm <= goal_.tolerance * now_.load; }

    /// Linear equations that meet the tolerance are solved, even if the stricter target is out of reach.
    [[nodiscard]] StopReason verdict_or(StopReason other) const {
        const bool is_solved = is_linear_ && norms_.size() > 1 && is_within_tolerance();
        return is_solved ? StopReason::tolerance : other;
    }

    [[nodiscard]] double range() const { return std::max(now_.range.width(), goal_.known_range); }

    [[nodiscard]] double target() const {
        const RowScales& scales = system_.scheme().row_scales();
        const auto unswollen = [](double part, double whole) {
            return harmless_swelling * part < whole ? harmless_swelling * part / whole : 1;
        };
        const double tightening =
            unswollen(scales.weakest, scales.strongest) * unswollen(range(), now_.range.largest());
        return std::max(goal_.tolerance * tightening, rounded_residual) * now_.load;
    }

    [[nodiscard]] bool meets_target() {
        const double shift = goal_.conserves ? std::abs(conserving_shift()) : 0;
        return now_.norm + (shift > 0 ? shift * system_.states().response_to_ones().norm : 0) <= target();
    }

    /// To the target, with room for the conserving shift.
    [[nodiscard]] double usual_reduction() const {
        constexpr double share_of_target = 0.8;
        return std::clamp(share_of_target * target() / now_.norm, 1e-12, goal_.least_reduction);
    }

    [[nodiscard]] double allowed_error() const {
        constexpr double vanished = 1e-30;  // If the solution is 0, no iterate is close to it by its own measure.
        return std::max(
            {goal_.tolerance * range(), rounded_correction * now_.range.largest(), vanished * first_magnitude_});
    }

    [[nodiscard]] double correction_size() const {
        return largest_entry(system_.options().communicator, u_.size(), [&](std::size_t p) { return correction_[p]; });
    }

    /// The constant whose addition makes the residual's sum vanish. It is of the size of the solve's error, or 0.
    [[nodiscard]] double conserving_shift() {
        const double shift = -now_.sum / system_.states().response_to_ones().sum;
        constexpr double margin = 100;
        return std::abs(shift) <= margin * allowed_error() ? shift : 0;
    }

    void conserve() {
        if (is_linear_) {
            const double shift = conserving_shift();
            update(u_, 1, shift, system_.states().ones());
            now_.terms.add(shift, system_.states().response_to_ones().terms);
            return;
        }
        // One shift will do, unless it takes a point across a kink of some law.
        constexpr int most_shifts = 4;
        constexpr double nearly_all = 1e-3;
        for (int count = 0; count < most_shifts; ++count) {
            const double sum = std::abs(now_.sum);
            if (!shift_nonlinear() || std::abs(now_.sum) < nearly_all * sum || now_.sum == 0) return;
        }
    }

    /// Returns whether it has moved u by more than rounding.
    bool shift_nonlinear() {
        const double shift = conserving_shift();
        if (shift == 0) return false;
        const std::span<const double> ones = system_.states().ones();
        for_each_entry(u_.size(), [&](std::size_t p) { trial_[p] = u_[p] + shift * ones[p]; });
        const std::optional<Imbalance> shifted = evaluated(trial_);
        now_ = shifted ? *shifted : system_.evaluate(u_, stage_);
        if (shifted) u_.swap(trial_);
        return shifted && std::abs(shift) > rounded_correction * now_.range.largest();
    }

    using Care = ImplicitSystem::Care;

    ImplicitSystem& system_;
    Array& correction_;
    Array& trial_;
    Array& u_;
    const Stage& stage_;
    const NewtonGoal& goal_;
    bool is_linear_;
    NewtonResult result_;
    Imbalance& now_ = result_.imbalance;
    std::vector<double> norms_;
    double size_ = 0;  ///< Of the last correction.
    double first_magnitude_ = 0;
};

Newton::Newton(ImplicitSystem& system) : system_(system) {
    collectively(system.options().communicator, [&] {
        correction_ = system.scheme().space().zeros();
        if (system.model().is_nonlinear()) trial_ = correction_;
    });
}

NewtonResult Newton::solve(Array& u, const Stage& stage, const NewtonGoal& goal) {
    return Run(*this, u, stage, goal).run();
}

std::optional<double> Newton::distance_to_solution(std::span<const double> u, const Stage& stage) {
    constexpr double roughly = 0.03;
    const double norm = system_.weigh(u, stage).norm;
    if (norm == 0) return 0;
    if (!is_converged(system_.find_correction(u, stage, norm, roughly, ImplicitSystem::Care::quick, correction_)))
        return std::nullopt;
    return largest_entry(system_.options().communicator, u.size(), [&](std::size_t p) { return correction_[p]; });
}

}  // namespace lumr::stepping
