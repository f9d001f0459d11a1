#include <lumr/tiles/conservative/condensed_blocks.hpp>

#include <lumr/core/parallel/parallel.hpp>

namespace lumr {
namespace {

double* workspace_for(const Dissection& dissection) {
    thread_local Array workspace;
    return room_in(workspace, static_cast<std::size_t>(dissection.workspace_size()) * lanes);
}

double* room_for_separator(Counts cells) {
    thread_local Array scratch;
    return room_in(scratch, static_cast<std::size_t>(slot_count(cells)) * lanes);
}

double* copy_of(std::span<const double> values) {
    thread_local Array scratch;
    return std::ranges::copy(values, room_in(scratch, values.size())).out - values.size();
}

Array first_lane(const double* interleaved, int count) {
    Array plain(count);
    for (int e = 0; e < count; ++e) plain[e] = interleaved[static_cast<std::size_t>(e) * lanes];
    return plain;
}

}  // namespace

CondensedBlocks::CondensedBlocks(const BlockBatches& batches, std::span<const double> loads, std::span<double> slots)
    : batches_(batches), shared_(batches.matrices().size()) {
    const auto& matrices = batches.matrices();
    for (int m = 0; m < std::ssize(matrices); ++m)
        starts_.push_back(starts_.back() + static_cast<std::size_t>(layout(m).entries()) * lanes);
    complements_ = Array(starts_.back());
    plan_shapes();
    const auto eliminate = [&](int m, double* grid) {
        const Dissection& dissection = *shape(m).onto_rim;
        double* workspace = workspace_for(dissection);
        kernels().eliminate(dissection.plan(), matrices[m].stencils, workspace, &complements_[starts_[m]], grid);
        return workspace;
    };
    parallel_for(matrices.size(), [&](std::size_t index) {
        const int m = static_cast<int>(index);
        if (!matrices[m].shared) return;
        shared_[m].factors = first_lane(eliminate(m, nullptr), shape(m).onto_rim->factor_size());
        shared_[m].complement = first_lane(complements(m), layout(m).entries());
    });
    parallel_for(batches.groups().size(), [&](std::size_t g) {
        const auto& group = batches.groups()[g];
        if (matrices[group.matrix].shared) return condense(group, loads, slots);
        double* grid = copy_of(loads.subspan(group.grid_start, batches.size_of(group)));
        eliminate(group.matrix, grid);
        batches.split_off_rim(group, grid, slots.data());
    });
}

void CondensedBlocks::plan_shapes() {
    std::vector<std::function<void()>> tasks;
    for (const auto& matrix : batches_.matrices()) {
        const auto [entry, is_new] = shapes_.try_emplace({matrix.cells.x, matrix.cells.y, matrix.shared});
        if (!is_new) continue;
        const auto add = [&](std::unique_ptr<Dissection>& plan, Dissection::Rim rim, Dissection::Factors factors) {
            tasks.emplace_back([&, rim, factors] {
                plan = std::make_unique<Dissection>(matrix.cells, batches_.symmetric(), rim, factors);
            });
        };
        using Factors = Dissection::Factors;
        add(entry->second.onto_rim, Dissection::Rim::kept, matrix.shared ? Factors::kept : Factors::overwritten);
        if (!matrix.shared) add(entry->second.inner, Dissection::Rim::ignored, Factors::kept);
    }
    parallel_for(tasks.size(), [&](std::size_t task) { tasks[task](); });
}

const CondensedBlocks::Shape& CondensedBlocks::shape(int matrix) const {
    const BlockBatches::Matrix& of = batches_.matrices()[matrix];
    return shapes_.at({of.cells.x, of.cells.y, of.shared});
}

void CondensedBlocks::solve_inside(const BlockBatches::Group& group, double* grid) const {
    const BlockBatches::Matrix& matrix = batches_.matrices()[group.matrix];
    const Dissection& dissection = *shape(group.matrix).inner;
    double* workspace = workspace_for(dissection);
    kernels().eliminate(dissection.plan(), matrix.stencils, workspace, nullptr, grid);
    kernels().substitute_backward(dissection.plan(), workspace, grid, room_for_separator(matrix.cells));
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

void CondensedBlocks::condense(const BlockBatches::Group& group, std::span<const double> loads,
                               std::span<double> slots) const {
    const std::size_t size = batches_.size_of(group);
    double* grid = copy_of(loads.subspan(group.grid_start, size));
    if (batches_.matrices()[group.matrix].shared) {
        kernels().forward_shared(shape(group.matrix).onto_rim->plan(), shared_[group.matrix].factors.data(), grid);
        batches_.split_off_rim(group, grid, slots.data());
    } else {
        solve_inside(group, grid);
        for (std::size_t e = 0; e < size; ++e) grid[e] = -grid[e];
        batches_.multiply(group, grid, nullptr, nullptr, slots.data());
    }
}

void CondensedBlocks::condense(std::span<const double> loads, std::span<double> slots) const {
    parallel_for(batches_.groups().size(), [&](std::size_t g) { condense(batches_.groups()[g], loads, slots); });
}

void CondensedBlocks::recover(std::span<const double> loads, std::span<const double> slots,
                              std::span<double> grids) const {
    parallel_for(batches_.groups().size(), [&](std::size_t g) {
        const auto& group = batches_.groups()[g];
        const BlockBatches::Matrix& matrix = batches_.matrices()[group.matrix];
        const std::size_t size = batches_.size_of(group);
        double* grid = &grids[group.grid_start];
        const double* load = &loads[group.grid_start];
        if (matrix.shared) {
            const FrontPlan plan = shape(group.matrix).onto_rim->plan();
            const double* factors = shared_[group.matrix].factors.data();
            std::copy_n(load, size, grid);
            kernels().forward_shared(plan, factors, grid);
            batches_.put_rim(group, slots.data(), grid);
            kernels().backward_shared(plan, factors, grid, room_for_separator(matrix.cells));
            batches_.split_off_rim(group, grid, nullptr);
        } else {
            batches_.multiply(group, nullptr, slots.data(), grid, nullptr);
            for (std::size_t e = 0; e < size; ++e) grid[e] = load[e] - grid[e];
            solve_inside(group, grid);
        }
    });
}

}  // namespace lumr
