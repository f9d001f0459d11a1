#include <lumr/tiles/laws/varying_model.hpp>

#include <fmt/format.h>
#include <numeric>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/tiles/features/composite.hpp>
#include <lumr/tiles/laws/capacity_breaks.hpp>
#include <lumr/tiles/laws/dependence.hpp>
#include <lumr/tiles/laws/inflows.hpp>
#include <lumr/tiles/laws/typical_values.hpp>
#include <lumr/tiles/model/lost_features.hpp>
#include <lumr/tiles/varying.hpp>

namespace lumr {
namespace {

/// Changes each component, so that those that are alike stay so.
template <class Change>
void change_components(Conductivity& k, const Change& change) {
    const Conductivity given = k;
    for (int axis = 0; axis < max_axes; ++axis)
        k[axis] = axis > 0 && given[axis].same_as(given.x) ? k.x : change(given[axis]);
}

Problem prepared(const Problem& given, int dimension) {
    Problem problem = with_labels(with_components_for(given, dimension));
    if (!problem.time) {
        problem.equation.capacity = 1.0;
        for (Region& region : problem.regions) {
            if (region.capacity) region.capacity = 1.0;
        }
        return problem;
    }
    const auto may_vanish = [](const Coefficient& k) { return k.reads().u ? k : features::sum(k, vanishing_k); };
    change_components(problem.equation.k, may_vanish);
    for (Region& region : problem.regions) {
        if (region.k) change_components(*region.k, may_vanish);
    }
    return problem;
}

std::vector<Coefficient> capacities_that_read_u(const Problem& problem) {
    std::vector capacities{problem.equation.capacity};
    for (const Region& region : problem.regions) capacities.push_back(region.capacity.value_or(1.0));
    std::erase_if(capacities, [](const Coefficient& capacity) { return !capacity.reads().u; });
    return capacities;
}

std::vector<Coefficient> others_that_read_u(const Problem& problem) {
    Problem steady = problem;
    steady.time.reset();
    std::vector<Coefficient> found;
    for_each_coefficient(steady, [&](const Coefficient& coefficient, Use /*use*/) {
        if (coefficient.reads().u) found.push_back(coefficient);
    });
    return found;
}

Coefficient initial_of(const Problem& problem, const Tessellation& tessellation,
                       const std::optional<Coefficient>& guess) {
    if (const auto& time = problem.time)
        return at_time(time->initial.value_or(problem.exact.value_or(0.0)), time->start);
    if (guess) return guess->label().empty() ? guess->labelled("the first guess") : *guess;
    const std::vector<double> given = given_values(problem, tessellation);
    return given.empty() ? 0 : std::reduce(given.begin(), given.end()) / static_cast<double>(given.size());
}

/// Some lie beyond the values in sight, and off round numbers, where no coefficient vanishes by chance.
std::vector<double> probes_for(const Problem& now, const Tessellation& tessellation, const Coefficient& initial) {
    std::vector<double> values = finite_values(initial, some_cells(tessellation).centres);
    for (const double value : given_values(now, tessellation)) values.push_back(value);
    if (values.empty()) values.push_back(0);
    const auto [low, high] = std::ranges::minmax(values);
    const double reach = high > low ? high - low : std::max(1.0, std::abs(high) / 10);
    return {values.front(), low - 0.137 * reach, low + 0.413 * reach, high + 0.271 * reach};
}

/// The mean of their finite magnitudes.
void find_mean_magnitude(std::span<const Coefficient> parts, const PointArrays& points, Coefficient::Values means) {
    std::ranges::fill(means, vanishing_k);
    std::vector<double> values(means.size());
    for (const Coefficient& part : parts) {
        try {
            part.evaluate_unchecked(points, values);
        } catch (const InputError&) {
            continue;  // A region's law has no value at this u.
        }
        for (std::size_t p = 0; p < means.size(); ++p)
            means[p] += std::isfinite(values[p]) ? std::abs(values[p]) / static_cast<double>(parts.size()) : 0;
    }
}

features::Bounds hull_of(std::span<const Coefficient> parts, const features::Box& box) {
    std::optional<features::Bounds> all;
    for (const Coefficient& part : parts) {
        const features::Bounds bounds = features::bounds_of(part, box);
        if (bounds.gap.extent == features::Gap::Extent::all) continue;
        // Where all have a jump it is the same one, and is to count once.
        const features::Jumps jumps =
            all && (all->jumps.axes & bounds.jumps.axes) == bounds.jumps.axes ? all->jumps : bounds.jumps;
        all = all ? features::either({}, *all, bounds) : bounds;
        all->jumps = jumps;
    }
    return all.value_or(features::Bounds{});
}

/// Those at fixed places, whatever u is. A jump whose place depends on u seems to be everywhere, and does not count.
features::Jumps jumps_at_any_u(const Coefficient& coefficient, features::Box box) {
    box.u = features::everything;
    const features::Jumps jumps = features::bounds_of(coefficient, box).jumps;
    if (jumps.axes == 0) return {};
    constexpr features::Interval speck{0.413, 0.413001};  // As shares of the box, off any round number.
    for (features::Interval& span : box.along) span = span.low + speck * span.width();
    box.lines = {};
    return features::bounds_of(coefficient, box).jumps.axes == 0 ? jumps : features::Jumps{};
}

}  // namespace

VaryingModel::VaryingModel(const Tessellation& tessellation, const Problem& problem,
                           const std::optional<Coefficient>& guess, Convection convection, const Communicator& ranks,
                           const FeatureSearch& search)
    : whole_(prepared(problem, tessellation.dimension())),
      capacities_of_u_(capacities_that_read_u(whole_)),
      others_of_u_(others_that_read_u(whole_)),
      regions_(whole_, tessellation.dimension()),
      t_(first_time()),
      initial_(initial_of(whole_, tessellation, guess)),
      probes_(probes_for(at_time(whole_, t_), tessellation, initial_)),
      is_nonlinear_(lumr::is_nonlinear(whole_)),
      model_(tessellation, linear_part(at_time(whole_, t_)), convection, ranks,
             {search.samples, search.integrates, is_nonlinear_}) {
    for_each_coefficient(whole_, [&](const Coefficient& coefficient, Use use) {
        const bool is_only_compared =
            whole_.exact && &coefficient == &*whole_.exact && !model_.boundary.has_entry_in_force(0);
        reads_t_ = reads_t_ || (coefficient.reads().t && !is_only_compared);
        matrix_reads_t_ = matrix_reads_t_ || (coefficient.reads().t && use.is_in_matrix);
    });
    const auto varies = [](const Coefficient& capacity) { return capacity.reads().position || capacity.reads().t; };
    model_.laws = Laws{.is_transient = whole_.time.has_value(),
                       .is_symmetric = !has_convection(whole_.equation) && !reads_u(whole_.equation.k),
                       .blur_of_u = 1e-3 * (std::ranges::max(probes_) - std::ranges::min(probes_)),
                       .capacity_has_own_breaks = features::has_bounds(whole_.equation.capacity) &&
                                                  std::ranges::any_of(capacities_of_u_, varies),
                       .earlier_findings = std::make_shared<features::Findings>(model_.tessellation)};
    refuse_robin_values(at_time(whole_, t_), model_.tessellation);
    state_laws(at_time(whole_, t_), t_, true);
    require_determined();
    model_.floating.clear();
    scan_capacity({std::ranges::min(probes_), std::ranges::max(probes_)});
}

double VaryingModel::first_time() const {
    return whole_.time ? std::lerp(whole_.time->start, whole_.time->end, 1e-12) : 0;
}

/// A positive function of position alone, with the features that the coefficient has at any of the probes, and the
/// jumps that it has at any u.
Coefficient VaryingModel::shape_of(const Coefficient& coefficient) const {
    if (!coefficient.reads().u) return coefficient;
    std::vector<Coefficient> parts;
    for (const double u : probes_) parts.push_back(at_u(coefficient, u));
    const auto means = [parts](const PointArrays& points, Coefficient::Values values) {
        find_mean_magnitude(parts, points, values);
    };
    Coefficient shape = Coefficient::in_any_dimension(means).labelled(coefficient.label());
    if (!coefficient.reads().position) return Coefficient(shape.at({}, 1)).labelled(coefficient.label());
    if (!features::has_bounds(coefficient)) return shape;
    return features::with_bounds(shape, [parts, coefficient](const features::Box& box) {
        features::Bounds bounds = hull_of(parts, box);
        if (bounds.jumps.axes == 0) bounds.jumps = jumps_at_any_u(coefficient, box);
        return bounds;
    });
}

Problem VaryingModel::linear_part(Problem now) const {
    Equation& equation = now.equation;
    for (BoundaryCondition& entry : now.boundary) entry = split_condition(entry, equation.k).linear;
    change_components(equation.k, [&](const Coefficient& k) { return shape_of(k); });
    if (equation.c.reads().u) equation.c = 0.0;
    if (equation.f.reads().u) equation.f = 0.0;
    return now;
}

void VaryingModel::state_laws(const Problem& now, double capacity_time, bool is_first) {
    Laws& laws = model_.laws.value();
    const auto law_of = [&](const Coefficient& value) {
        return Law{value, value.slope(), model_.subjects.survey(shape_of(value))};
    };
    const Equation& timeless = whole_.equation;
    if (is_first || timeless.capacity.reads().t) laws.capacity = law_of(at_time(timeless.capacity, capacity_time));
    if (timeless.c.reads().u && (is_first || timeless.c.reads().t)) laws.c = law_of(now.equation.c);
    if (timeless.f.reads().u && (is_first || timeless.f.reads().t)) laws.f = law_of(now.equation.f);
    if (reads_u(timeless.k)) laws.k = now.equation.k;

    state_inflows(now);
}

void VaryingModel::state_inflows(const Problem& now) {
    Laws& laws = model_.laws.value();
    laws.inflows.assign(now.exact ? 1 : 0, {});
    Problem areas{.exact = now.exact ? std::optional<Coefficient>(0.0) : std::nullopt};
    std::vector<BoundaryCondition> shapes(laws.inflows.size());
    for (const BoundaryCondition& entry : now.boundary) {
        SplitCondition split = split_condition(entry, now.equation.k);
        areas.boundary.push_back(area_of(entry, split.rest != nullptr));
        laws.inflows.push_back(std::move(split.rest));
        BoundaryCondition& shape = shapes.emplace_back(std::move(split.data_of_rest));
        shape.b = shape_of(shape.b);
        shape.c = shape_of(shape.c);
        if (auto& radiation = shape.radiation)
            radiation = {shape_of(radiation->emissivity), shape_of(radiation->ambient)};
    }
    const auto before = std::exchange(laws.rough_faces, {});
    for (int entry = 0; entry < std::ssize(shapes); ++entry) {
        if (laws.inflows[entry])
            laws.rough_faces.try_emplace(entry, model_.tessellation, std::span(shapes).subspan(entry), model_.subjects);
    }
    // A derivative that is 0 for a while has no inflow until then.
    const auto is_new = [&](const auto& entry_and_faces) { return !before.contains(entry_and_faces.first); };
    if (std::ranges::any_of(laws.rough_faces, is_new)) laws.areas.emplace(model_.tessellation, areas, model_.subjects);
}

void VaryingModel::require_determined() const {
    const auto feels_u = [](const BoundaryCondition& entry) {
        return entry.radiation || entry.b.constant() != 0.0 || entry.c.reads().u;
    };
    const Laws& laws = model_.laws.value();
    const bool stores = laws.is_transient && whole_.equation.capacity.constant() != 0.0;
    if (stores || model_.floating.count() == 0 || laws.c || laws.f || std::ranges::any_of(whole_.boundary, feels_u))
        return;
    if (laws.is_transient) {
        throw InputError(
            "the capacity is 0 and only fluxes are given, so nothing settles the level of u; give a capacity, or a "
            "`value` or a `transfer` somewhere");
    }
    throw InputError(
        "only fluxes are given, so nothing settles the level of u, on which k depends; give a `value` or a `transfer` "
        "somewhere, or follow the problem in [time]");
}

bool VaryingModel::move_to(double t, double step_start) {
    const bool follows_step = capacity_reads_u_and_t();
    if (!reads_t_ || (t == t_ && !follows_step)) return false;
    t_ = std::numeric_limits<double>::quiet_NaN();  // Until all is in place.
    collectively(model_.communicator, [&] {
        collect_findings(model_, *model_.laws.value().earlier_findings);
        const Problem now = at_time(whole_, t);
        model_.problem = linear_part(now);
        const Equation& equation = model_.problem.equation;
        if (matrix_reads_t_) {
            model_.subjects = Subjects(model_.tessellation, equation, model_.subjects.search());
        } else if (whole_.equation.f.reads().t) {
            features::Subject source = model_.subjects.survey(equation.f);
            model_.subjects.swap_f(source);
        }
        model_.boundary = Boundary(model_.tessellation, model_.problem, model_.subjects);
        state_laws(now, follows_step ? std::midpoint(step_start, t) : t, false);
    });
    t_ = t;
    return true;
}

bool VaryingModel::scan_capacity(const features::Interval& range) {
    if (!capacity_reads_u() || (scanned_ && scanned_->has(range.low) && scanned_->has(range.high))) return false;
    const features::Interval wanted = hull(range, scanned_.value_or(range));
    scanned_ = wanted + features::Interval{-0.5, 0.5} * wanted.width();
    std::vector<Coefficient> capacities;
    for (const Coefficient& each : capacities_of_u_) capacities.push_back(at_time(each, first_time()));
    std::vector<double>& breaks = model_.laws.value().capacity_breaks;
    breaks = capacity_breaks(capacities, some_cells(model_.tessellation).centres, *scanned_);
    return !breaks.empty();
}

std::optional<std::string> VaryingModel::jump_warning(double t, const features::Interval& range) const {
    // Where u sticks at a jump, that is the very end of its range.
    const features::Interval around = range + features::Interval{-0.1, 0.1} * std::max(range.width(), range.largest());
    for (const Coefficient& coefficient : others_of_u_) {
        const auto u = jump_in_u(at_time(coefficient, t), some_cells(model_.tessellation).centres, around);
        if (!u) continue;
        return fmt::format(
            "{} jumps at u = {:.6g}, where the equations may then have no solution; smooth the jump, as with "
            "tanh((u - {:.6g}) / width)",
            coefficient.label(), *u, *u);
    }
    return std::nullopt;
}

}  // namespace lumr
