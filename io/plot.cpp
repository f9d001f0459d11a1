#include <lumr/io/plot.hpp>

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/io/pictures/chart.hpp>
#include <lumr/io/pictures/frame.hpp>
#include <lumr/io/pictures/history_chart.hpp>
#include <lumr/io/pictures/panel.hpp>
#include <lumr/io/pictures/series_charts.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

std::vector<Section> sections_of(const Tessellation& domain, const std::vector<Slice>& slices) {
    if (domain.dimension() < 3 && !slices.empty())
        throw InputError(fmt::format("a slice needs three dimensions, and this domain has {}",
                                     dimension_in_words(domain.dimension())));
    if (domain.dimension() == 2) return {Section(domain)};
    std::vector<Section> sections;
    for (const auto& [axis, at] : slices) {
        if (axis < 0 || axis >= max_axes) throw InputError(fmt::format("a slice's axis is 0, 1 or 2, not {}", axis));
        sections.emplace_back(domain, axis, at);
    }
    for (int axis = 2; domain.dimension() == 3 && slices.empty() && axis >= 0; --axis)
        sections.push_back(Section::through_middle(domain, axis));
    return sections;
}

Range range_of(const GridFunction& u) {
    Range range;
    for (const Index& place : u.places()) {
        for (const double value : u.values_at(place)) range.add(value);
    }
    return range;
}

GridFunction minus(const GridFunction& u, const Coefficient& exact) {
    GridFunction difference(u.tessellation(), exact);
    for (const Index& place : difference.places()) {
        const std::span<double> values = difference.values_at(place);
        std::ranges::transform(u.values_at(place), values, values.begin(), std::minus());
    }
    return difference;
}

/// The curve through a value at each point of a domain in one dimension, with gaps at the holes. Of points that fall
/// on one pixel, only the lowest and the highest matter.
LineSeries curve_of(const GridFunction& u) {
    constexpr double pixels = 2000;
    const Tessellation& domain = u.tessellation();
    const double pixel = (domain.x_lines().back() - domain.x_lines().front()) / pixels;
    LineSeries curve;
    for (const Index& place : domain.places()) {
        const UniformGrid grid = domain.grid_at(place);
        const std::span<const double> values = u.values_at(place);
        const auto add = [&](auto value) {
            curve.x.push_back(grid.line(0, static_cast<double>(value - values.begin())));
            curve.y.push_back(*value);
        };
        const auto step = static_cast<std::ptrdiff_t>(std::clamp(pixel / grid.spacing(0), 1.0, 1e9));
        for (auto first = values.begin(); first != values.end();) {
            const auto end = first + std::min(step, values.end() - first);
            const auto [lowest, highest] = std::minmax_element(std::exchange(first, end), end);
            add(std::min(lowest, highest));
            if (lowest != highest) add(std::max(lowest, highest));
        }
        if (domain.has_tile_at({place[0] + 1, 0, 0})) continue;
        curve.x.push_back(grid.high[0]);
        curve.y.push_back(NAN);
    }
    return curve;
}

Canvas curve_picture(const Tessellation& domain, LineSeries curve, std::string_view title, std::string_view label) {
    const ChartAxis y{.label = std::string(label), .margin = 0.05};  // The frame would hide a level stretch.
    Canvas canvas;
    draw_chart(canvas, chart_box, {std::string(title), {axis_label(domain, 0)}, y, {std::move(curve)}});
    return canvas;
}

Canvas field_picture(const GridFunction& field, const Axis& axis, ColourMap map, std::string_view title,
                     std::string_view label, const std::vector<Slice>& slices) {
    const std::vector<Section> sections = sections_of(field.tessellation(), slices);
    if (sections.empty()) return curve_picture(field.tessellation(), curve_of(field), title, label);

    const auto fraction_at = [&](const Section& section, TileId id, Point fractions) {
        return axis.fraction(section.value(field, id, fractions));
    };
    Canvas canvas;
    const Box box = draw_panels(canvas, sections, {fraction_at, shading_along(axis, map)}, title);
    draw_colour_bar(canvas, box, axis, map, label);
    return canvas;
}

Canvas solution_picture(const GridFunction& u, std::string_view title, const std::vector<Slice>& slices) {
    return field_picture(u, Axis::linear(range_of(u)), sequential_colour, title, "u", slices);
}

}  // namespace

void check_slices(const Tessellation& domain, const std::vector<Slice>& slices) {
    sections_of(domain, slices);
}

void plot_solution(const std::filesystem::path& path, const GridFunction& u, std::string_view title,
                   const std::vector<Slice>& slices) {
    solution_picture(u, title, slices).save(path);
}

void plot_series(const std::filesystem::path& path, const Solution& solution, std::string_view title,
                 const std::vector<Slice>& slices) {
    const auto& evolution = solution.report().evolution;
    if (!evolution) throw InputError("a steady solution has no series; draw it with plot_solution");
    Canvas canvas = solution_picture(solution, title, slices);
    draw_series(canvas, *evolution, solution.tessellation().dimension());
    canvas.save(path);
}

void plot_error(const std::filesystem::path& path, const GridFunction& u, const Coefficient& exact,
                std::string_view title, const std::vector<Slice>& slices) {
    if (exact.reads().t) throw InputError("the exact solution depends on t; draw the error against at_time(exact, t)");
    const GridFunction error = minus(u, exact);
    const Range range = range_of(error);
    const double largest = std::max(-range.low, range.high);
    field_picture(error, Axis::linear({-largest, largest}), diverging_colour, title, "u \u2212 exact", slices)
        .save(path);
}

void plot_levels(const std::filesystem::path& path, const Tessellation& tessellation, std::string_view title,
                 const std::vector<Slice>& slices) {
    const std::vector<Section> sections = sections_of(tessellation, slices);
    if (sections.empty()) {
        LineSeries steps;
        for (int tile = 0; tile < tessellation.columns(); ++tile) {
            const double level = tessellation.has_tile_at({tile, 0, 0}) ? tessellation.levels()[tile] : NAN;
            steps.x.insert(steps.x.end(), {tessellation.x_lines()[tile], tessellation.x_lines()[tile + 1]});
            steps.y.insert(steps.y.end(), {level, level});
        }
        return curve_picture(tessellation, std::move(steps), title, "level").save(path);
    }
    const int finest = tessellation.finest_level();
    // The darkest colours would hide the outlines.
    const auto colour_of = [&](double level) { return sequential_colour(0.3 + 0.7 * level / std::max(finest, 1)); };
    std::vector<LegendEntry> legend;
    for (int level = 0; level <= finest; ++level) {
        if (std::ranges::count(tessellation.levels(), level) == 0) continue;
        Index cells = tessellation.cell_counts();
        for (std::int64_t& count : cells) count <<= level;
        legend.push_back(
            {fmt::format("level {}: {} cells", level, in_words(cells, tessellation.dimension(), " \u00d7 ")),
             {.colour = colour_of(level), .width = 16}});
    }
    Canvas canvas;
    const auto level_of = [](const Section& section, TileId id, Point /*fractions*/) {
        return section.tiles().level(id);
    };
    Frame(canvas, draw_panels(canvas, sections, {level_of, {colour_of}}, title)).draw_legend(legend);
    canvas.save(path);
}

void plot_history(const std::filesystem::path& path, const Report& report, std::string_view title) {
    LineChart chart = history_chart(std::string(title));
    add_history(chart, report.method, report);
    save_chart(path, chart);
}

}  // namespace lumr
