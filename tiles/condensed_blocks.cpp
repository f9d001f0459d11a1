#include <lumr/tiles/condensed_blocks.hpp>

#include <lumr/core/parallel.hpp>

namespace lumr {
namespace {

double* workspace_for(const Dissection& dissection) {
    thread_local Array workspace;
    return room_in(workspace, static_cast<std::size_t>(dissection.workspace_size()) * lanes);
}

Array first_lane(const double* interleaved, int count) {
    Array plain(count);
    for (int e = 0; e < count; ++e) plain[e] = interleaved[static_cast<std::size_t>(e) * lanes];
    return plain;
}

}  // namespace

CondensedBlocks::CondensedBlocks(const BlockBatches& batches) : batches_(batches), shared_(batches.matrices().size()) {
    const auto& matrices = batches.matrices();
    std::vector<Counts> new_shapes;
    for (int m = 0; m < std::ssize(matrices); ++m) {
        const Counts cells = matrices[m].cells;
        if (shapes_.try_emplace({cells.x, cells.y}).second) new_shapes.push_back(cells);
        starts_.push_back(starts_.back() + static_cast<std::size_t>(layout(m).entries()) * lanes);
    }
    parallel_for(2 * new_shapes.size(), [&](std::size_t task) {
        const Counts cells = new_shapes[task / 2];
        Shape& shape = shapes_.at({cells.x, cells.y});
        const auto rim = task % 2 == 0 ? Dissection::Rim::kept : Dissection::Rim::ignored;
        (rim == Dissection::Rim::kept ? shape.onto_rim : shape.inner) =
            std::make_unique<Dissection>(cells, batches.symmetric(), rim);
    });

    complements_ = Array(starts_.back());
    parallel_for(matrices.size(), [&](std::size_t index) {
        const int m = static_cast<int>(index);
        const Dissection& dissection = *shape(m).onto_rim;
        kernels().eliminate(dissection.plan(), matrices[m].stencils, workspace_for(dissection),
                            &complements_[starts_[m]]);
        if (!matrices[m].shared) return;
        shared_[m] = {first_lane(factor(m), shape(m).inner->factor_size()),
                      first_lane(complements(m), layout(m).entries())};
    });
}

const CondensedBlocks::Shape& CondensedBlocks::shape(int matrix) const {
    const Counts cells = batches_.matrices()[matrix].cells;
    return shapes_.at({cells.x, cells.y});
}

const double* CondensedBlocks::factor(int matrix) const {
    const Dissection& dissection = *shape(matrix).inner;
    double* workspace = workspace_for(dissection);
    kernels().eliminate(dissection.plan(), batches_.matrices()[matrix].stencils, workspace, nullptr);
    return workspace;
}

void CondensedBlocks::solve_inside(const BlockBatches::Group& group, double* grid) const {
    const BlockBatches::Matrix& matrix = batches_.matrices()[group.matrix];
    const FrontPlan plan = shape(group.matrix).inner->plan();
    thread_local Array scratch;
    double* work = room_in(scratch, static_cast<std::size_t>(slot_count(matrix.cells)) * lanes);
    if (matrix.shared) {
        kernels().substitute_shared(plan, shared_[group.matrix].factors.data(), grid, work);
    } else {
        kernels().substitute(plan, factor(group.matrix), grid, work);
    }
}

void CondensedBlocks::multiply(std::span<double> slots) const {
    parallel_for(batches_.groups().size(), [&](std::size_t g) {
        const auto& group = batches_.groups()[g];
        const BlockBatches::Matrix& matrix = batches_.matrices()[group.matrix];
        const PanelLayout panels = layout(group.matrix);
        thread_local Array scratch;
        double* in = room_in(scratch, 2 * static_cast<std::size_t>(panels.size) * lanes);
        double* out = in + panels.size * lanes;
        batches_.gather_rims(group, slots.data(), in);
        std::fill(in + slot_count(matrix.cells) * lanes, out, 0.0);
        if (matrix.shared) {
            kernels().multiply_panels_shared(panels, shared_[group.matrix].complement.data(), in, out);
        } else {
            kernels().multiply_panels(panels, complements(group.matrix), in, out);
        }
        batches_.scatter_rims(group, out, slots.data());
    });
}

void CondensedBlocks::condense(std::span<const double> loads, std::span<double> slots) const {
    parallel_for(batches_.groups().size(), [&](std::size_t g) {
        const auto& group = batches_.groups()[g];
        thread_local Array scratch;
        double* grid = room_in(scratch, batches_.size_of(group));
        std::copy_n(&loads[group.grid_start], batches_.size_of(group), grid);
        solve_inside(group, grid);
        batches_.multiply(group, grid, nullptr, nullptr, slots.data());
    });
}

void CondensedBlocks::recover(std::span<const double> loads, std::span<const double> slots,
                              std::span<double> grids) const {
    parallel_for(batches_.groups().size(), [&](std::size_t g) {
        const auto& group = batches_.groups()[g];
        double* grid = &grids[group.grid_start];
        const double* load = &loads[group.grid_start];
        batches_.multiply(group, nullptr, slots.data(), grid, nullptr);
        for (std::size_t e = 0, size = batches_.size_of(group); e < size; ++e) grid[e] = load[e] - grid[e];
        solve_inside(group, grid);
    });
}

}  // namespace lumr
