#include <lumr/io/fields/field_placement.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/io/arrays/axis_names.hpp>
#include <lumr/io/fields/field_doubts.hpp>

namespace lumr {
namespace {

/// The axis along which the rows of a picture are stacked.
constexpr std::size_t across_rows = 1;

/// The share of a cell by which coordinates that were printed with few digits may be off.
constexpr double printing_error = 0.02;

/// A stored axis, and the step from one of its cells to the next in the stored values.
struct StridedAxis : StoredAxis {
    std::ptrdiff_t stride = 0;
};

[[noreturn]] void refuse_array(const FieldSource& source, std::string_view cause) {
    throw InputError(fmt::format("{}: {}", source.file.string(), cause));
}

template <class Axes>
std::vector<std::size_t> cells_along(const Axes& axes) {
    std::vector<std::size_t> cells;
    for (const StoredAxis& axis : axes) cells.push_back(axis.cells);
    return cells;
}

/// Cuts a plain list into the cells that `shape` asks for.
void fold_list(StoredArray& array, const FieldSource& source) {
    if (source.shape.empty()) {
        if (source.axes.size() == 1) return;
        refuse_array(source, fmt::format("it is a list of {} values; add shape = [nx, ny{}]", array.values.size(),
                                         source.axes.size() == 3 ? ", nz" : ""));
    }
    double wanted = 1;
    for (const std::size_t cells : source.shape) wanted *= static_cast<double>(cells);
    if (wanted != static_cast<double>(array.values.size())) {
        refuse_array(source, fmt::format("it has {} values, but shape = [{}] needs {:.0f}; correct one of them",
                                         array.values.size(), fmt::join(source.shape, ", "), wanted));
    }
    array.axes.clear();
    for (const std::size_t cells : source.shape) array.axes.push_back({.cells = cells});
}

/// As many axes as the problem has. Those with one cell, such as a single time, come and go as needed.
std::vector<StridedAxis> with_problems_rank(const StoredArray& array, const FieldSource& source) {
    const std::size_t rank = source.axes.size();
    std::vector<StridedAxis> axes;
    std::ptrdiff_t stride = 1;
    for (const StoredAxis& axis : array.axes) {
        axes.push_back({axis, stride});
        stride *= static_cast<std::ptrdiff_t>(axis.cells);
    }
    for (const bool even_if_named : {false, true}) {
        for (std::size_t a = axes.size(); a-- > 0 && axes.size() > rank;) {
            const bool is_named = axes[a].named.value_or(rank) < rank;
            if (axes[a].cells == 1 && (even_if_named || !is_named)) axes.erase(axes.begin() + a);
        }
    }
    if (axes.size() > rank) {
        refuse_array(source,
                     fmt::format("it has {} cells in {} dimensions, but the problem has {}; save one {}{}",
                                 fmt::join(cells_along(axes), " x "), axes.size(), rank, rank == 1 ? "row" : "layer",
                                 array.may_be_wrapped ? ", or name its columns in a header, as in x,value" : ""));
    }
    axes.resize(rank);
    return axes;
}

/// With x first. Named axes take their positions, and the others fill the rest, the fastest first.
std::vector<StridedAxis> in_problems_order(std::vector<StridedAxis> axes, const FieldSource& source) {
    const std::size_t rank = axes.size();
    std::vector<StridedAxis> ordered(rank);
    std::vector<bool> taken(rank);
    std::stable_partition(axes.begin(), axes.end(),
                          [&](const StridedAxis& axis) { return axis.named.value_or(rank) < rank; });
    for (StridedAxis& axis : axes) {
        std::size_t position = axis.named.value_or(rank);
        if (position >= rank) position = std::find(taken.begin(), taken.end(), false) - taken.begin();
        if (taken[position])
            refuse_array(source, fmt::format("two axes are named as {}; rename one", axis_letters[position]));
        taken[position] = true;
        ordered[position] = std::move(axis);
    }
    return ordered;
}

void require_shape(const std::vector<std::size_t>& cells, const FieldSource& source) {
    if (source.shape.empty() || source.shape == cells) return;
    refuse_array(source, fmt::format("it has [{}] cells, x first, but shape = [{}]; correct shape, or save the array "
                                     "with x as its last index",
                                     fmt::join(cells, ", "), fmt::join(source.shape, ", ")));
}

/// Whether the stored cells run against the axis. Notes what decided that for the rows.
bool runs_backwards(const StoredAxis& axis, std::size_t position, StoredArray& array, const FieldSource& source) {
    const bool descends = !axis.edges.empty() && axis.edges.front() > axis.edges.back();
    if (position != across_rows || axis.cells == 1) return descends;
    if (axis.edges.empty()) {
        // A picture has its first row on top. In a stack of them, every axis ascends.
        const bool is_stack = source.axes.size() == 3 && array.axes.size() >= 3;
        const bool from_top = source.first_row.value_or(is_stack ? FirstRow::bottom : FirstRow::top) == FirstRow::top;
        array.read_as.emplace_back(from_top ? "first row on top" : "first row at the bottom");
        return from_top;
    }
    if (source.first_row && descends != (source.first_row == FirstRow::top)) {
        array.doubts.emplace_back("its own coordinates place its rows, so first_row is ignored; remove that key");
    }
    return descends;
}

/// Lets a file's outer cells reach the ends of the domain, if they fall short by no more than they are uncertain.
void reach_domain(std::vector<double>& edges, bool from_centres, FieldSource::Extent domain) {
    const double first = edges[1] - edges[0];
    const double last = edges.back() - edges[edges.size() - 2];
    const auto differs = [&](double a, double b) { return std::abs(b - a - first) > printing_error * first; };
    // Centres do not show how wide the outer ones of unequal cells are.
    const bool guessed = from_centres && std::ranges::adjacent_find(edges, differs) != edges.end();
    const double share = guessed ? 0.5 : printing_error;
    if (edges.front() - domain.low <= share * first) edges.front() = std::min(edges.front(), domain.low);
    if (domain.high - edges.back() <= share * last) edges.back() = std::max(edges.back(), domain.high);
}

/// Ascending, in the problem's coordinates.
std::vector<double> placed_edges(const StoredAxis& axis, const FieldSource::Axis& keys) {
    std::vector<double> edges = axis.edges;
    if (!edges.empty() && edges.front() > edges.back()) std::ranges::reverse(edges);
    if (!edges.empty() && !keys.given) {
        reach_domain(edges, axis.from_centres, keys.domain);
        return edges;
    }
    for (std::size_t i = edges.size(); i <= axis.cells; ++i) edges.push_back(static_cast<double>(i));
    const auto [low, high] = keys.given.value_or(keys.domain);
    const double start = edges.front();
    const double length = edges.back() - start;
    for (double& edge : edges) edge = std::lerp(low, high, (edge - start) / length);
    return edges;
}

/// The values with the first axis fastest, starting from `stored[start]`.
std::vector<double> gathered(const std::vector<double>& stored, const std::vector<StridedAxis>& axes,
                             std::ptrdiff_t start) {
    std::vector<double> values(stored.size());
    std::vector<std::size_t> cell(axes.size());
    std::ptrdiff_t next = start;
    for (double& value : values) {
        value = stored[next];
        for (std::size_t a = 0; a < axes.size(); ++a) {
            next += axes[a].stride;
            if (++cell[a] < axes[a].cells) break;
            next -= axes[a].stride * static_cast<std::ptrdiff_t>(std::exchange(cell[a], 0));
        }
    }
    return values;
}

FieldSummary figures_of(const FieldGrid& grid) {
    constexpr double none = std::numeric_limits<double>::quiet_NaN();
    FieldSummary summary{.shape = grid.shape(), .min = none, .max = none};
    for (const auto& edges : grid.edges) summary.extent.push_back({edges.front(), edges.back()});
    for (const double value : grid.values) {
        summary.nodata_cells += std::isnan(value) ? 1 : 0;
        summary.min = std::fmin(summary.min, value);
        summary.max = std::fmax(summary.max, value);
    }
    return summary;
}

FieldGrid grid_of(StoredArray& array, const FieldSource& source) {
    auto axes = in_problems_order(with_problems_rank(array, source), source);
    require_shape(cells_along(axes), source);
    FieldGrid grid;
    std::ptrdiff_t start = 0;
    for (std::size_t a = 0; a < axes.size(); ++a) {
        StridedAxis& axis = axes[a];
        const auto& edges = grid.edges.emplace_back(placed_edges(axis, source.axes[a]));
        if (!is_monotonic(axis.edges) || !std::isfinite(edges.back() - edges.front())) {
            refuse_array(source, fmt::format("its {} coordinates must be finite, and ascend or descend; sort the data",
                                             axis_letters[a]));
        }
        if (!axis.edges.empty() && source.axes[a].given)
            array.read_as.push_back(fmt::format("stretched to the given {}", axis_letters[a]));
        if (runs_backwards(axis, a, array, source)) {
            start += axis.stride * static_cast<std::ptrdiff_t>(axis.cells - 1);
            axis.stride = -axis.stride;
        }
    }
    const bool is_in_order = start == 0 && std::ranges::is_sorted(axes, {}, &StridedAxis::stride);
    grid.values = is_in_order ? std::move(array.values) : gathered(array.values, axes, start);
    return grid;
}

}  // namespace

std::string extent_in_words(const FieldSummary& field) {
    std::vector<std::string> sides;
    for (const auto& [low, high] : field.extent) sides.push_back(fmt::format("[{:.9g}, {:.9g}]", low, high));
    return fmt::format("{}", fmt::join(sides, " x "));
}

PlacedField place_field(StoredArray array, const FieldSource& source) {
    if (array.values.empty() || array.axes.empty()) refuse_array(source, "the array must have rows and columns");
    const bool is_bare =
        std::ranges::all_of(array.axes, [](const auto& axis) { return !axis.named && axis.edges.empty(); });
    if (array.axes.size() == 1 && is_bare) fold_list(array, source);
    if (source.nodata) mark_missing(array.values, *source.nodata);

    FieldGrid grid = grid_of(array, source);
    FieldSummary summary = figures_of(grid);
    if (is_bare && source.shape.empty()) doubt_shape(grid, array);
    if (!source.nodata) doubt_lowest(summary.min, array);
    if (source.fill && summary.nodata_cells > 0) {
        std::ranges::replace_if(
            grid.values, [](double value) { return std::isnan(value); }, *source.fill);
        array.read_as.push_back(fmt::format("filled with {}", *source.fill));
    }

    summary.name = source.name;
    summary.file = source.file;
    summary.read_as = fmt::format("{}", fmt::join(array.read_as, ", "));
    for (const std::string& doubt : array.doubts) {
        summary.warnings.push_back(fmt::format("{}: {}: {}", source.where, source.file.string(), doubt));
    }
    return {std::move(grid), std::move(summary), source.nodata ? source.nodata : array.mark};
}

}  // namespace lumr
