#include <lumr/solvers/stepping/tr_bdf2.hpp>

#include <numbers>

#include <lumr/core/error.hpp>
#include <lumr/solvers/stepping/entries.hpp>
#include <lumr/solvers/stepping/instants.hpp>

namespace lumr::stepping {
namespace {

// A step's weights on the rates at its start, middle and end are w, w and d.
constexpr double d = 1 - std::numbers::sqrt2 / 2;
constexpr double w = std::numbers::sqrt2 / 4;
constexpr double middle_share = 2 * d;

}  // namespace

TrBdf2::TrBdf2(ImplicitSystem& system, double start)
    : system_(system), newton_(system), start_(start), data_time_(system.model().first_time()) {
    system.move_to(data_time_, data_time_);
    collectively(system.options().communicator, [&] {
        for (Array* vector : {&middle_.u, &end_.u, &rate_.values, &middle_rate_.values, &end_rate_.values, &before_})
            *vector = system.scheme().space().zeros();
        past_.fill({start, before_});
        if (system.model().capacity_reads_u()) no_contents_ = before_;
        if (system.model().capacity_reads_u_and_t()) rate_.of_u = middle_rate_.of_u = end_rate_.of_u = before_;
    });
    past_.front().u = system.states().state_of(system.model().initial());
}

std::vector<double> TrBdf2::watched_shares() const {
    return is_starting() ? std::vector{0.5, 1.0} : std::vector{0.0, middle_share, 1.0};
}

std::span<const double> TrBdf2::origin(const Sample& from) const {
    return system_.model().capacity_reads_u() ? no_contents_ : from.u;
}

auto TrBdf2::error_at(Array Rate::*rates) const {
    // Each of Euler's steps errs by half its length squared times u''. The other estimate is the difference from a
    // method of third order on the same stages.
    const std::array weights = is_starting() ? std::array{0.0, -1.0 / euler_steps, 1.0 / euler_steps}
                                             : std::array{(1 - 4 * w) / 3, 1.0 / 3, -2 * d / 3};
    return [weights, h = length_, at_start = (rate_.*rates).data(), at_middle = (middle_rate_.*rates).data(),
            at_end = (end_rate_.*rates).data()](std::size_t p) {
        return h * (weights[0] * at_start[p] + weights[1] * at_middle[p] + weights[2] * at_end[p]);
    };
}

double TrBdf2::largest_error() {
    const Communicator& ranks = system_.options().communicator;
    const std::span<const double> is_unknown = system_.states().ones();
    const auto error = error_at();
    if (!system_.model().capacity_reads_u())
        return largest_entry(ranks, before_.size(), [=](std::size_t p) { return is_unknown[p] * error(p); });
    const std::span<const double> masses = system_.states().masses();
    const double of_contents = largest_entry(
        ranks, before_.size(), [=](std::size_t p) { return masses[p] > 0 ? is_unknown[p] * error(p) / masses[p] : 0; });
    if (!system_.model().capacity_reads_u_and_t()) return of_contents;
    const auto of_u = error_at(&Rate::of_u);
    return std::max(of_contents,
                    largest_entry(ranks, before_.size(), [=](std::size_t p) { return is_unknown[p] * of_u(p); }));
}

/// It is what the last stage's u would change by, if that stage started from so much more.
double TrBdf2::damped_error() {
    if (system_.model().capacity_reads_u_and_t()) return attempt_.error;
    const auto error = error_at();
    for_each_entry(before_.size(), [&](std::size_t p) { before_[p] += error(p); });
    const Sample& from = is_starting() ? middle_ : past_.front();
    return newton_.distance_to_solution(end_.u, {inertia_, before_, from.u}).value_or(attempt_.error);
}

bool TrBdf2::step_by_tr_bdf2(double end) {
    const double h = length_;
    const Sample& now = past_.front();
    const std::span<const double> u = origin(now);
    const Array& at_start = rate_.values;
    const Array& at_middle = middle_rate_.values;
    middle_.t = now.t + middle_share * h;
    end_.t = end;
    inertia_ = 1 / (d * h);

    predict(middle_, nullptr);
    for_each_entry(u.size(), [&](std::size_t p) { before_[p] = u[p] + d * h * at_start[p]; });
    if (!solve_stage(now, middle_, middle_rate_)) return false;

    predict(end_, &middle_);
    for_each_entry(u.size(), [&](std::size_t p) { before_[p] = u[p] + w * h * (at_start[p] + at_middle[p]); });
    if (!solve_stage(now, end_, end_rate_)) return false;

    of_attempt_.add(w * h, rate_.terms);
    of_attempt_.add(w * h, middle_rate_.terms);
    of_attempt_.add(d * h, end_rate_.terms);
    return true;
}

bool TrBdf2::step_by_euler(double end) {
    const double part = length_ / euler_steps;
    inertia_ = 1 / part;
    for (int step = 1; step <= euler_steps; ++step) {
        std::swap(middle_, end_);
        const Sample& from = step == 1 ? past_.front() : middle_;
        Rate& rate = 2 * step == euler_steps ? middle_rate_ : end_rate_;
        end_.t = step == euler_steps ? end : t() + step * part;
        assign(end_.u, 1, from.u);
        assign(before_, 1, origin(from));
        if (!solve_stage(from, end_, rate)) return false;
        of_attempt_.add(part, rate.terms);
    }
    return true;
}

void TrBdf2::predict(Sample& to, const Sample* newer) const {
    std::vector<double> times;
    std::array<const double*, stages_remembered> values{};
    const auto remember = [&](const Sample& sample) {
        std::fill(values.begin() + std::ssize(times), values.end(), sample.u.data());
        times.push_back(sample.t);
    };
    if (newer != nullptr) remember(*newer);
    for (std::size_t k = 0; k < known_ && times.size() < stages_remembered; ++k) remember(past_[k]);

    // In differences from the newest, so that a constant stays exact.
    for_each_entry(to.u.size(),
                   [values, weights = prediction_weights(to.t, times), guess = to.u.data()](std::size_t p) {
                       const auto term = [&](std::size_t k) { return weights[k] * (values[k][p] - values[0][p]); };
                       guess[p] = values[0][p] + term(1) + term(2) + term(3) + term(4);
                   });
}

bool TrBdf2::solve_stage(const Sample& from, Sample& to, Rate& rate) {
    try {
        system_.move_to(just_before(to.t, start_), from.t);
    } catch (const InputError& error) {
        attempt_ = {.reason = StopReason::not_finite, .obstacle = error.what()};
        return false;
    }
    const Stage stage{inertia_, before_, from.u};
    const auto solve = [&] {
        NewtonResult found = newton_.solve(to.u, stage, goal_);
        newton_iterations_ += found.iterations;
        return found;
    };
    NewtonResult found = solve();
    if (!is_converged(found.reason) && system_.model().is_nonlinear() && !is_starting()) {
        assign(to.u, 1, from.u);  // A prediction overshoots at a front.
        found = solve();
    }
    attempt_ = {.reason = found.reason, .range = found.imbalance.range, .obstacle = std::move(found.obstacle)};
    if (!is_converged(found.reason)) return false;

    const std::span<const double> held = system_.model().capacity_reads_u() ? system_.states().contents() : to.u;
    for_each_entry(held.size(),
                   [&, inertia = inertia_](std::size_t p) { rate.values[p] = inertia * (held[p] - before_[p]); });
    if (system_.model().capacity_reads_u_and_t()) {
        const std::span<const double> masses = system_.states().masses();
        for_each_entry(held.size(),
                       [&](std::size_t p) { rate.of_u[p] = masses[p] > 0 ? rate.values[p] / masses[p] : 0; });
    }
    rate.terms = found.imbalance.terms;
    return true;
}

TrBdf2::Attempt TrBdf2::attempt(double end, const NewtonGoal& goal) {
    // Even steps differ in their last digits, which is no cause for a new matrix.
    constexpr double same = 1e-9;
    if (const double length = end - t(); !(std::abs(length - length_) <= same * length)) length_ = length;
    goal_ = goal;
    do {
        of_attempt_ = {};
        if (!(is_starting() ? step_by_euler(end) : step_by_tr_bdf2(end))) return attempt_;
    } while (system_.scan_capacity(attempt_.range));
    attempt_.error = largest_error();
    return attempt_;
}

void TrBdf2::accept() {
    known_ = is_starting() ? 2 : std::min(known_ + 2, stages_remembered);
    std::rotate(past_.begin(), past_.end() - 2, past_.end());
    std::swap(past_[0], end_);
    std::swap(past_[1], middle_);
    std::swap(rate_, end_rate_);
    totals_.add(1, of_attempt_);
    accepted_inertia_ = inertia_;
    data_time_ = just_before(t(), start_);
}

Imbalance TrBdf2::evaluate() {
    const std::span<const double> held = origin(past_.front());
    for_each_entry(held.size(), [&](std::size_t p) { before_[p] = held[p] - rate_.values[p] / accepted_inertia_; });
    system_.move_to(data_time_, std::min(past_[2].t, data_time_));
    return system_.evaluate(u(), {accepted_inertia_, before_, u()});
}

Flows TrBdf2::flows(const GridFunction& on_grid) {
    evaluate();
    return system_.states().flows(u(), {accepted_inertia_, before_, u()}, on_grid);
}

}  // namespace lumr::stepping
