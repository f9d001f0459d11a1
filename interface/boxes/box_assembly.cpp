#include <lumr/interface/boxes/box_assembly.hpp>

#include <algorithm>
#include <mutex>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/tiles/domain/surroundings.hpp>
#include <lumr/tiles/model/held_points.hpp>

namespace lumr::multilevel {

CellBlock cells_of(const Model& model, const BoxMatrix& matrix, const Box& box) {
    return {model.tessellation, matrix.tree()[box.node].level, box.extent};
}

NodalRows rows_from(Stencils<double>& stencils, const Box& box, const Index& first) {
    const auto from_first = [&](std::optional<int> plane) {
        return plane ? stencils.planes().on(box, *plane) + box.position(first) : nullptr;
    };
    const auto along = [&](const Index& offset) {
        return from_first(stencils.plane_of(stencils.arms().find(offset).value()));
    };
    NodalRows rows{box.stride};
    for (int axis = 0; axis < stencils.arms().dimension(); ++axis) {
        rows.forward[axis] = along(step_along(axis));
        rows.backward[axis] = along(step_along(axis, -1));
    }
    if (stencils.shape().has_row_sums) rows.sums = from_first(stencils.row_sum_plane());
    return rows;
}

void collect_tied(const BoxMatrix& matrix, std::span<double> parts) {
    BoxTies::Mail mail = matrix.ties().empty_mail();
    matrix.leaves().for_each(
        [&](std::size_t b, const Box& box) { BoxTies::take_out(matrix.ties().of_box(b), mail, &parts[box.start]); });
    matrix.collect(mail, parts);
}

namespace {

constexpr int no_region = -1;

/// The periodic axes along which a point is nearer to the low end.
Axes low_halves_at(const Tessellation& tessellation, const Position& point) {
    Axes axes = 0;
    for (int axis = 0; axis < tessellation.dimension(); ++axis) {
        const std::vector<double>& lines = tessellation.lines(axis);
        if (tessellation.is_periodic(axis) && 2 * point[axis] < lines.front() + lines.back()) axes |= only(axis);
    }
    return axes;
}

/// A point where the ends are joined has two coordinates. A formula must get that on the side where it is in force.
Position on_side_of_seams(const Tessellation& tessellation, Position point, Axes low_halves) {
    for (int axis = 0; axis < tessellation.dimension(); ++axis) {
        const double low = tessellation.lines(axis).front();
        const double high = tessellation.lines(axis).back();
        if (tessellation.is_periodic(axis) && (point[axis] == low || point[axis] == high))
            point[axis] = has_axis(low_halves, axis) ? low : high;
    }
    return point;
}

/// Those of a face that touches a node, and on which this entry gives the value.
Axes low_halves_of_entry(const Model& model, const Index& tile, const Index& node, int entry) {
    const Tessellation& tessellation = model.tessellation;
    Axes axes = 0;
    if (!tessellation.is_periodic()) return axes;
    Surroundings(tessellation, tile, node).for_each_boundary_face([&](const Face& face) {
        if (model.boundary.entry_on(face) == entry)
            axes = low_halves_at(tessellation, FaceShape(tessellation.grid_at(face.tile), face.side, face.at).middle());
    });
    return axes;
}

/// A region and the `low_halves_at` a point that it holds, as one number that rises with the region.
struct Hold {
    static constexpr int kinds_of_halves = 1 << max_axes;
    static int of(int region, Axes low_halves) { return region * kinds_of_halves + static_cast<int>(low_halves); }
    static int region(int hold) { return hold / kinds_of_halves; }
    static Axes low_halves(int hold) { return static_cast<Axes>(hold % kinds_of_halves); }
};

/// An array on the leaves with the `Hold` of the last region that holds each unknown; empty if no region holds any.
std::vector<int> holding_regions(const Model& model, const BoxMatrix& matrix) {
    if (model.problem.regions.empty()) return {};
    std::vector<int> regions;
    BoxTies::Mail mail(matrix.ties().empty_mail().size(), no_region);
    collectively(model.communicator, [&] {
        regions.assign(matrix.leaves().size, no_region);
        matrix.leaves().for_each([&](std::size_t b, const Box& box) {
            cells_of(model, matrix, box).for_each_small_part([&](const CellBlock& part) {
                for (const auto& [node, region] : held_points(model.problem.regions, part)) {
                    const Index point = part.nodes().low + node;
                    int& hold = regions[box.start + box.position(point)];
                    hold = std::max(hold, Hold::of(region, low_halves_at(model.tessellation, part.point(point))));
                }
            });
            // A tied point tells its owner of a region, unless it hangs.
            for (const BoxTies::Tie& tie : matrix.ties().of_box(b)) {
                if (!tie.hangs()) mail[tie.in_mail] = regions[box.start + tie.position];
            }
        });
    });
    matrix.ties().to_owners(mail, [&](std::size_t index, double region) {
        regions[index] = std::max(regions[index], static_cast<int>(region));
    });
    return regions;
}

std::vector<FixedPoint> fixed_in_leaf(const Model& model, const BoxMatrix& matrix, std::size_t b,
                                      const std::vector<int>& regions) {
    const Box& box = matrix.leaves().boxes[b];
    const CellBlock block = cells_of(model, matrix, box);
    const std::span<const BoxTies::Tie> ties = matrix.ties().of_box(b);
    std::vector<FixedPoint> points;
    auto tie = ties.begin();
    const auto ask = [&](const Index& point) {
        const std::ptrdiff_t position = box.position(point);
        while (tie != ties.end() && tie->position < position) ++tie;
        if (tie != ties.end() && tie->position == position) return;
        const std::size_t index = box.start + position;
        const auto at = [&](Axes low_halves) {
            return on_side_of_seams(model.tessellation, block.point(point), low_halves);
        };
        if (!regions.empty() && regions[index] != no_region)
            return points.push_back({index, at(Hold::low_halves(regions[index])), {}, Hold::region(regions[index])});
        if (!box.extent.has_on_rim(point, model.dimension())) return;
        const auto [tile, node] = block.in_tile(point);
        FixedEntries entries(model, tile, node);
        if (entries.empty()) return;
        const Axes low_halves = low_halves_of_entry(model, tile, node, entries.latest());
        points.push_back({index, at(low_halves), std::move(entries)});
    };
    regions.empty() ? for_each_on_rim(box.extent, model.dimension(), ask) : for_each_point(box.extent, ask);
    return points;
}

}  // namespace

bool has_row_sums(const Model& model) {
    const auto transfers = [](const BoundaryCondition& entry) { return entry.b.constant() != 0.0; };
    return model.problem.equation.c.constant() != 0.0 || model.floating.count() > 0 || model.laws ||
           has_conservative_advection(model.problem.equation) ||
           std::ranges::any_of(model.boundary.entries(), transfers);
}

bool may_absorb(const Model& model) {
    const Equation& equation = model.problem.equation;
    return equation.c.constant() != 0.0 || (model.laws && model.laws->c) ||
           (has_convection(equation) && equation.advection == Advection::advective);
}

Assembled assemble_leaves(const Model& model, const GridFunction* nodal_source, const BoxMatrix& matrix,
                          std::span<double> load, Stencils<double>* stencils) {
    Assembled all;
    std::mutex mutex;
    const std::vector<Box>& boxes = matrix.leaves().boxes;
    parallel_ranges(boxes.size(), 1, [&](std::size_t first_box, std::size_t end) {
        CellAssembler assembler(model, nodal_source);
        for (const Box& box : std::span(boxes).subspan(first_box, end - first_box)) {
            box.clear(&load[box.start]);
            if (stencils != nullptr) stencils->planes().clear(box);
            cells_of(model, matrix, box).for_each_small_part([&](const CellBlock& part) {
                const Index& first = part.nodes().low;
                if (stencils != nullptr) assembler.add_operator(part, rows_from(*stencils, box, first), true);
                assembler.add_load(part, &load[box.start + box.position(first)], box.stride);
            });
        }
        const std::scoped_lock lock(mutex);
        all.scales.include(assembler.scales());
        all.sources.add(assembler.sources());
    });
    return all;
}

std::vector<FixedPoint> fixed_points_of(const Model& model, const BoxMatrix& matrix) {
    const std::vector<int> regions = holding_regions(model, matrix);
    std::vector<FixedPoint> points;
    collectively(model.communicator, [&] {
        std::vector<std::vector<FixedPoint>> found(matrix.leaves().boxes.size());
        parallel_for(found.size(), [&](std::size_t b) { found[b] = fixed_in_leaf(model, matrix, b, regions); });
        std::size_t count = 0;
        for (const auto& in_leaf : found) count += in_leaf.size();
        points.reserve(count);
        for (auto& in_leaf : found) std::ranges::move(std::exchange(in_leaf, {}), std::back_inserter(points));
    });
    return points;
}

}  // namespace lumr::multilevel
