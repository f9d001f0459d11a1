// A problem in time, or a nonlinear one, as a `Model` of its linear part at one time, with the rest in its `laws`.
#pragma once

#include <vector>

#include <lumr/tiles/model/model.hpp>

namespace lumr {

class VaryingModel {
public:
    /// `guess` is the first guess of a steady problem, if the user has one. Throws `InputError`.
    VaryingModel(const Tessellation& tessellation, const Problem& problem, const std::optional<Coefficient>& guess,
                 Convection convection, const Communicator& ranks, const FeatureSearch& search);

    [[nodiscard]] const Model& model() const { return model_; }
    /// With its regions folded, and all its dependence on t and u.
    [[nodiscard]] const Problem& whole() const { return whole_; }
    /// Where u starts. Without a guess, a steady problem starts from the mean of its values and ambients.
    [[nodiscard]] const Coefficient& initial() const { return initial_; }
    /// Just after the start, where data such as 1 / sqrt(t) have a value.
    [[nodiscard]] double first_time() const;
    [[nodiscard]] bool is_nonlinear() const { return is_nonlinear_; }
    [[nodiscard]] bool matrix_reads_t() const { return matrix_reads_t_; }
    [[nodiscard]] bool capacity_reads_u() const { return !capacities_of_u_.empty(); }
    [[nodiscard]] bool capacity_reads_u_and_t() const {
        return capacity_reads_u() && whole_.equation.capacity.reads().t;
    }

    /// Takes the coefficients at a time; but a capacity that reads u, and so is integrated over a step, midway from the
    /// step's start. Returns whether any has changed. Every rank calls it.
    bool move_to(double t, double step_start);
    /// Looks for the peaks of such a capacity, unless it has done so over this range of u. Returns whether any are new.
    bool scan_capacity(const features::Interval& range);

    /// Names a law, other than the capacity, that jumps in or near this range of u: a likely reason for a failure.
    [[nodiscard]] std::optional<std::string> jump_warning(double t, const features::Interval& range) const;
    /// Of regions that match nothing. Every rank calls it.
    [[nodiscard]] std::vector<std::string> warnings() const { return regions_.warnings(model_.communicator); }

private:
    [[nodiscard]] Problem linear_part(Problem now) const;
    [[nodiscard]] Coefficient shape_of(const Coefficient& coefficient) const;
    void state_laws(const Problem& now, double capacity_time, bool is_first);
    void state_inflows(const Problem& now);
    void require_determined() const;

    Problem whole_;
    std::vector<Coefficient> capacities_of_u_;
    std::vector<Coefficient> others_of_u_;
    Regions regions_;
    double t_;
    Coefficient initial_;
    std::vector<double> probes_;  ///< Values of u, of which the first is one of the initial ones.
    bool is_nonlinear_;
    Model model_;
    bool reads_t_ = false;
    bool matrix_reads_t_ = false;
    std::optional<features::Interval> scanned_;
};

}  // namespace lumr
