#include <lumr/interface/boxes/box_sampling.hpp>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/interface/boxes/box_assembly.hpp>
#include <lumr/tiles/conservative/law_assembly.hpp>
#include <lumr/tiles/features/composite.hpp>

namespace lumr::multilevel {
namespace {

Array shares_of(const Model& model, const BoxMatrix& matrix, const Coefficient& density) {
    Array shares;
    collectively(model.communicator, [&] {
        shares = matrix.space().zeros();
        const features::Subject subject = model.subjects.survey(density);
        matrix.leaves().for_each([&](std::size_t /*b*/, const Box& box) {
            LawAssembler assembler(model);
            cells_of(model, matrix, box).for_each_small_part([&](const CellBlock& part) {
                assembler.add_shares(part, subject, &shares[box.start + box.position(part.nodes().low)], box.stride);
            });
        });
    });
    collect_tied(matrix, shares);
    return shares;
}

/// Whether a function differs between two ends that are joined.
bool jumps_at_seam(const Coefficient& function, const Tessellation& tessellation) {
    if (!tessellation.is_periodic()) return false;
    const auto value_in = [&](const features::Box& box) { return features::bounds_of(function, box).value.middle(); };
    features::Interval range{features::infinity, -features::infinity};
    double largest_jump = 0;
    for (const features::Box& cell : features::volume_of(tessellation, 0).glance) {
        range = features::hull(range, value_in(cell));
        for (int axis = 0; axis < tessellation.dimension(); ++axis) {
            if (!tessellation.is_periodic(axis)) continue;
            const std::vector<double>& lines = tessellation.lines(axis);
            const double jump = value_in(cell.with(axis, lines.back())) - value_in(cell.with(axis, lines.front()));
            largest_jump = std::max(largest_jump, std::abs(jump));
        }
    }
    constexpr double slight = 1e-3;
    return largest_jump > slight * range.width();
}

}  // namespace

Array values_on_leaves(const Model& model, const BoxMatrix& matrix, const Coefficient& function) {
    Array values;
    collectively(model.communicator, [&] {
        values = matrix.space().zeros();
        matrix.leaves().for_each([&](std::size_t /*b*/, const Box& box) {
            Points points;
            std::vector<double> found;
            cells_of(model, matrix, box).for_each_small_part([&](const CellBlock& part) {
                const Extent& nodes = part.nodes();
                Points lines;
                for (int axis = 0; axis < part.dimension(); ++axis) {
                    for (std::int64_t i = nodes.low[axis]; i <= nodes.high[axis]; ++i)
                        lines.along[axis].push_back(part.line(axis, i));
                }
                points.assign_grid(lines.arrays());
                sample(function, points, found);
                for_each_row(nodes, [&](const Index& row) {
                    std::copy_n(&found[nodes.index_of(row)], nodes.points(0), &values[box.start + box.position(row)]);
                });
            });
        });
    });
    return values;
}

void take_means_if_rough(const Model& model, const BoxMatrix& matrix, const Coefficient& function,
                         std::span<double> values) {
    if (function.constant() || !features::has_bounds(function)) return;
    const bool jumps = features::bounds_of(function, features::box_around(model.tessellation)).jumps.axes != 0 ||
                       jumps_at_seam(function, model.tessellation);
    if (!jumps && model.subjects.survey(function).cuts_nothing()) return;
    const Coefficient& capacity = model.laws.value().capacity.value;
    const Coefficient weight = capacity.reads().u ? 1.0 : capacity;
    const Array amounts = shares_of(model, matrix, features::product(function, weight));
    const Array weights = shares_of(model, matrix, weight);
    for (std::size_t p = 0; p < values.size(); ++p) {
        if (weights[p] > 0) values[p] = amounts[p] / weights[p];
    }
}

}  // namespace lumr::multilevel
