#include <lumr/tiles/features/subject.hpp>

#include <bit>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/features/memo.hpp>
#include <lumr/tiles/features/search.hpp>

namespace lumr::features {
namespace {

// What all the cut cells together may cost: a few tenths of a second, and about as much again as the solve.
double parts_in_all(const Ground& ground) {
    return 3e5 + ground.cells;
}
double lines_in_all(const Ground& ground) {
    return 2e4 + ground.cells / 16;
}
/// The cells' smallest divisions may overrun that, up to this many halvings.
double halvings_in_all(const Ground& ground) {
    return 4e6 + 10 * ground.cells;
}

/// A survey that takes longer than this assumes the worst.
constexpr double steps_of_survey = 4000;

constexpr std::string_view too_fine =
    "it has more jumps or peaks than can be followed, so it is only sampled there; use more cells, or give its average";

constexpr std::string_view only_centre = "cells are taken at their centres alone, though it varies within them";

/// Along each of so many axes, if there may be `count` in all.
int pieces_for(double count, int axes) {
    return static_cast<int>(std::clamp(std::pow(count, 1.0 / std::max(1, axes)), 2.0, axes < 3 ? 32.0 : 16.0));
}

/// Whether `suspect` may hold for some cell of the ground.
template <class Suspect>
bool may_have(const Coefficient& coefficient, const Ground& ground, const Suspect& suspect) {
    const auto stop = [](const Index& /*cell*/) { return false; };
    return !std::ranges::all_of(
        ground.cover, [&](const Patch& patch) { return search(coefficient, patch, suspect, stop, steps_of_survey); });
}

double typical_magnitude(const Coefficient& coefficient, const Ground& ground) {
    Points centres;
    for (const Box& cell : ground.glance) centres.add(cell.centre(), cell.dimension);
    double sum = 0;
    try {
        for (const double value : sample(coefficient, centres)) sum += std::abs(value);
    } catch (const InputError&) {
        return 0;  // If the scheme needs that value, it will say so.
    }
    return sum / static_cast<double>(centres.size());
}

/// Of the whole ground, from those in the glance. One alone may be luck, and a few are always possible.
double count_from(std::size_t seen, const Ground& ground) {
    return 8 + std::max(0.0, static_cast<double>(seen) - 1) * ground.cells / static_cast<double>(ground.glance.size());
}

}  // namespace

struct Subject::Memory {
    using Cuts = std::array<std::vector<double>, max_axes>;

    Memo<std::pair<Position, Position>, Division> divisions;  ///< By the cell's first and last corner.
    Memo<std::tuple<Cuts, int, bool>, LineSamples> samples;   ///< By the grid, the axis and `is_oblique`.
};

Subject::Subject(Coefficient coefficient, Role role)
    : coefficient_(std::move(coefficient)), values_(coefficient_), yardstick_{role == Role::conductivity} {}

Subject::Subject(Coefficient coefficient, Role role, const Ground& ground, std::shared_ptr<Findings> findings)
    : Subject(std::move(coefficient), role) {
    findings_ = std::move(findings);
    if (coefficient_.constant() || ground.glance.empty()) return;
    if (role == Role::density) yardstick_.typical = typical_magnitude(coefficient_, ground);
    has_bounds(coefficient_) ? survey_by_bounds(ground) : survey_by_probes(ground);
}

Subject Subject::with_values(Coefficient values) const {
    Subject result = *this;
    result.values_ = std::move(values);
    return result;
}

Subject Subject::remembering() const {
    Subject result = *this;
    result.memory_ = std::make_shared<Memory>();
    return result;
}

Subject Subject::weighted(Geometry geometry) const {
    Subject result = *this;
    result.geometry_ = geometry;
    return result;
}

void Subject::survey_by_bounds(const Ground& ground) {
    // Steep cells are integrated only if there is a narrow peak somewhere. Otherwise the centres do as well.
    yardstick_.has_peaks = may_have(coefficient_, ground, [&](const Bounds& bounds, const Box& box, bool is_one_cell) {
        return yardstick_.peaked_axes(bounds, widest_cells(box), is_one_cell);
    });
    const auto jumps = [](const Bounds& bounds, const Box& /*box*/, bool /*is_one_cell*/) { return bounds.jumps.axes; };
    if (!yardstick_.has_peaks && !may_have(coefficient_, ground, jumps)) return;
    way_ = Way::bounds;

    std::vector<Box> cut = ground.glance;
    std::erase_if(cut, [&](const Box& cell) { return !cuts(cell); });
    parts_for_plain_cell_ = parts_in_all(ground) / count_from(cut.size(), ground);
    const auto keep_intricate = [&] { std::erase_if(cut, [&](const Box& cell) { return is_plain(cell); }); };
    keep_intricate();
    constexpr double crowd = 2000;
    if (count_from(cut.size(), ground) > crowd) {
        plain_flatness_ = 0.02;
        keep_intricate();
    }
    lines_for_intricate_cell_ = lines_in_all(ground) / count_from(cut.size(), ground);
    give_up_if_hopeless(ground, cut, count_from(cut.size(), ground));
}

void Subject::give_up_if_hopeless(const Ground& ground, const std::vector<Box>& intricate, double their_count) {
    constexpr int trials = 4;
    if (intricate.size() < trials) return;
    double halvings = 0;
    int failures = 0;
    for (int trial = 0; trial < trials; ++trial) {
        const Means found = mean(intricate[intricate.size() * trial / trials]);
        halvings += their_count * found.steps / trials;
        failures += found.is_complete ? 0 : 1;
    }
    if (2 * failures < trials && halvings < halvings_in_all(ground)) return;
    for (const Box& cell : intricate) findings_->note(source_in(cell), too_fine, cell.centre());
    constexpr double fewest_parts = 16;  // Fewer are not much better than the centre.
    way_ = parts_for_plain_cell_ < fewest_parts ? Way::none : Way::blindly;
}

void Subject::survey_by_probes(const Ground& ground) {
    probing_.emplace(coefficient_, ground, yardstick_.typical);
    if (!probing_->is_worthwhile()) return;
    way_ = Way::probes;
    const auto seen = std::ranges::count_if(ground.glance, [&](const Box& cell) { return cuts(cell); });
    parts_for_plain_cell_ = ground.samples / 4 / count_from(seen, ground);
}

Axes Subject::cut_axes(const Bounds& bounds, const Box& box) const {
    return bounds.jumps.axes | (yardstick_.has_peaks ? yardstick_.steep_axes(bounds, widest_cells(box)) : 0);
}

bool Subject::is_plain(const Bounds& bounds, const Box& cell) const {
    return bounds.jumps.flatness >= plain_flatness_ && yardstick_.steep_axes(bounds, widest_cells(cell)) == 0;
}

bool Subject::is_plain(const Box& cell) const {
    return way_ == Way::bounds && is_plain(bounds_of(coefficient_, cell), cell);
}

bool Subject::cuts(const Box& cell) const {
    if (way_ == Way::probes) return probing_->are_cut({&cell, 1}).front();
    return way_ != Way::none && cut_axes(bounds_of(coefficient_, cell), cell) != 0;
}

double Subject::largest_in(const Box& cell) const {
    return way_ == Way::probes ? infinity : bounds_of(coefficient_, cell).value.largest();
}

std::vector<Index> Subject::cut_cells(const Patch& patch) const {
    std::vector<Index> cells;
    if (way_ == Way::probes) {
        std::vector<Box> row;
        for_each_row(patch.cells(), [&](const Index& first) {
            row.clear();
            for (int i = 0; i < patch.cells().points(0); ++i) row.push_back(patch.cell(first + step_along(0, i)));
            for (int i = 0; const bool is_cut : probing_->are_cut(row)) {
                if (is_cut) cells.push_back(first + step_along(0, i));
                ++i;
            }
        });
    } else if (way_ != Way::none) {
        const auto suspect = [&](const Bounds& bounds, const Box& box, bool /*is_one_cell*/) {
            return cut_axes(bounds, box);
        };
        search(coefficient_, patch, suspect, [&](const Index& cell) { return cells.push_back(cell), true; });
        std::ranges::sort(cells, {}, [&](const Index& cell) { return patch.cells().index_of(cell); });
    }
    return cells;
}

Division Subject::divide(const Box& cell) const {
    if (!memory_ || cuts_nothing()) return divide_anew(cell);
    const auto& [x, y, z] = cell.along;
    const auto bytes_of = [](const Division& division) {
        const SubGrid& grid = division.grid;
        return sizeof(double) * (grid.cuts(0).size() + grid.cuts(1).size() + grid.cuts(2).size());
    };
    return *memory_->divisions.recall(
        {{x.low, y.low, z.low}, {x.high, y.high, z.high}}, [&] { return divide_anew(cell); }, bytes_of);
}

std::shared_ptr<const LineSamples> Subject::samples_on(const SubGrid& grid, int axis) const {
    const auto find = [&] { return samples_along_lines(coefficient_, yardstick_, grid, axis); };
    if (!memory_) return std::make_shared<const LineSamples>(find());
    const auto bytes_of = [](const LineSamples& samples) {
        return samples.shares.capacity() * (sizeof(Position) + sizeof(LineSamples::Share));
    };
    return memory_->samples.recall({{grid.cuts(0), grid.cuts(1), grid.cuts(2)}, axis, grid.is_oblique()}, find,
                                   bytes_of);
}

Division Subject::divide_anew(const Box& cell) const {
    Division division{SubGrid(cell)};
    SubGrid& grid = division.grid;
    if (way_ == Way::probes && cuts(cell))
        probing_->divide(grid, pieces_for(parts_for_plain_cell_, std::popcount(cell.axes())));
    if (way_ == Way::probes || way_ == Way::none) return division;

    const Bounds bounds = bounds_of(coefficient_, cell);
    const Axes axes = cut_axes(bounds, cell);
    const int count = std::popcount(axes);
    division.is_plain = is_plain(bounds, cell);
    const bool is_sampled = way_ == Way::blindly || (count > 1 && division.is_plain);
    const int pieces = is_sampled ? pieces_for(parts_for_plain_cell_, count)
                                  : pieces_for(lines_for_intricate_cell_ / std::max(1, count), count - 1);
    for (int axis = 0; axis < cell.dimension; ++axis) {
        if (!has_axis(axes, axis)) continue;
        if (is_sampled) {
            const Interval& zone = bounds.jumps.zone[axis];
            const bool is_narrow = way_ == Way::bounds && zone.width() < cell.along[axis].width() / 2;
            grid.cut_evenly(axis, is_narrow ? zone : cell.along[axis], pieces);
        } else if (!bisect(coefficient_, yardstick_, axis, count == 3 ? std::min(pieces, 16) : pieces, grid)
                        .is_complete) {
            const auto change = [&](int each) { return bounds.slope[each].largest() * cell.along[each].width(); };
            division.line_axis = bounds.jumps.axes != 0 ? bounds.jumps.steepest : axis_of_largest(change);
        }
    }
    if (is_sampled || division.line_axis) grid.mark_oblique();
    return division;
}

Means Subject::means(const SubGrid& grid, std::optional<int> line_axis) const {
    Means found = plain_means(grid, line_axis);
    if (geometry_ == Geometry::cartesian) return found;
    const std::vector<double>& radii = grid.cuts(0);
    const std::size_t pieces = radii.size() - 1;
    const auto girth_of = [&](std::size_t piece) { return mean_girth(geometry_, radii[piece], radii[piece + 1]); };
    for (std::size_t part = 0; part < found.values.size(); ++part) found.values[part] *= girth_of(part % pieces);
    for (std::size_t part = 0; part < found.resistivities.size(); ++part)
        found.resistivities[part] /= girth_of(part % pieces);
    found.seen = found.seen * Interval{girth_of(0), girth_of(pieces - 1)};
    return found;
}

Means Subject::plain_means(const SubGrid& grid, std::optional<int> line_axis) const {
    const Box& cell = grid.cell();
    try {
        if (!line_axis) return means_at_middles(values_, yardstick_, grid);
        Means found = means_from(*samples_on(grid, *line_axis), values_, yardstick_);
        if (!found.is_complete) findings_->note(source_in(cell), too_fine, cell.centre());
        return found;
    } catch (const InputError& error) {
        Means found = means_at_middles(values_, yardstick_, SubGrid(cell));
        found.values.resize(grid.parts().point_count(), found.values[0]);
        if (yardstick_.is_conductivity) found.resistivities.resize(found.values.size(), found.resistivities[0]);
        if (findings_) findings_->note(values_.label(), only_centre, cell.centre(), error.what());
        return found;
    }
}

Means Subject::mean(const Box& cell) const {
    const Division division = divide(cell);
    Means found = means(division.grid, division.line_axis);
    double sum = 0;
    auto value = found.values.begin();
    for_each_point(division.grid.parts(), [&](const Index& part) { sum += division.grid.share(part) * *value++; });
    found.values = {sum};
    return found;
}

std::string_view Subject::source_in(const Box& cell) const {
    return has_bounds(coefficient_) && !coefficient_.constant() ? bounds_of(coefficient_, cell).jumps.source
                                                                : coefficient_.label();
}

}  // namespace lumr::features
