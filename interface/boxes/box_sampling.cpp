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
    const bool jumps = features::bounds_of(function, features::box_around(model.tessellation)).jumps.axes != 0;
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
