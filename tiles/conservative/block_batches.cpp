#include <lumr/tiles/conservative/block_batches.hpp>

#include <cstring>
#include <mutex>
#include <numeric>
#include <tuple>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/tiles/model/equation_kind.hpp>
#include <lumr/tiles/model/held_points.hpp>

namespace lumr {
namespace {

constexpr std::size_t pack_bytes = lanes * sizeof(double);

bool evenly_spaced(const std::vector<double>& lines) {
    const double width = lines[1] - lines[0];
    for (std::size_t i = 1; i < lines.size(); ++i) {
        if (std::abs(lines[i] - lines[i - 1] - width) > 1e-12 * width) return false;
    }
    return true;
}

/// Transfer terms and a ground set a block apart from its like.
bool may_have_transfer(const Model& model, const Block& block) {
    bool found = holds_ground(model, block.on(model.tessellation));
    block.for_each_boundary_segment(model.tessellation, [&](const Segment& segment, int /*s*/) {
        found = found || model.boundary.may_transfer(segment);
    });
    return found;
}

std::vector<std::vector<HeldPoint>> held_inside(const Model& model, std::span<const Block> blocks) {
    std::vector<std::vector<HeldPoint>> held(blocks.size());
    if (model.problem.regions.empty()) return held;
    collectively(model.communicator, [&] {
        parallel_for(blocks.size(), [&](std::size_t b) {
            const Extent inside{{1, 1, 0}, {blocks[b].cells.x - 1, blocks[b].cells.y - 1, 0}};
            held[b] = held_points(model.problem.regions, blocks[b].on(model.tessellation), inside);
        });
    });
    return held;
}

/// A symmetric batch keeps a row of zeros, then north, east and center. South and west are the first two seen one
/// step earlier, where the zeros of a last row or column stand ready. The rows' sums come last.
std::size_t stored_entries(const BlockBatches::Matrix& matrix, bool symmetric) {
    const std::size_t points = point_count(matrix.cells);
    return ((symmetric ? matrix.cells.x + 1 + 3 * points : 5 * points) + (matrix.absorbs ? points : 0)) * lanes;
}

StencilView view_on(const double* stored, const BlockBatches::Matrix& matrix, bool symmetric) {
    const int nx = matrix.cells.x + 1;
    const int ny = matrix.cells.y + 1;
    const int size = nx * ny * lanes;
    const double* sums = matrix.absorbs ? stored + stored_entries(matrix, symmetric) - size : nullptr;
    if (!symmetric)
        return {nx, ny, stored, stored + size, stored + 2 * size, stored + 3 * size, stored + 4 * size, sums};
    const double* north = stored + nx * lanes;
    return {nx, ny, north + 2 * size, north + size - lanes, north + size, stored, north, sums};
}

}  // namespace

bool has_repeating_stencils(const Model& model) {
    return has_constant_coefficients(model.problem.equation, 2) && evenly_spaced(model.tessellation.x_lines()) &&
           evenly_spaced(model.tessellation.y_lines());
}

BlockBatches::BlockBatches(const Model& model, std::span<const Block> blocks)
    : model_(model), blocks_(blocks), symmetric_(!has_convection(model.problem.equation)), seats_(blocks.size()) {
    constexpr int unshared = -1;
    const bool repeating = has_repeating_stencils(model);
    const auto held = held_inside(model, blocks);
    std::vector<bool> transfers;
    std::vector<std::tuple<int, int, int>> kinds;
    for (std::size_t b = 0; b < blocks.size(); ++b) {
        const Block& block = blocks[b];
        transfers.push_back(may_have_transfer(model, block));
        kinds.emplace_back(block.cells.x, block.cells.y,
                           repeating && !transfers[b] && held[b].empty() ? block.level : unshared);
        seats_[b].slot_start = slot_size_;
        slot_size_ += slot_count(block.cells);
    }
    std::vector<int> numbers(blocks.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    std::map<std::tuple<int, int, int>, int> matrix_of_kind;
    std::size_t stored = 0;
    for (const Batch& batch : batches_of(numbers, [&](int b) { return kinds[b]; })) {
        const auto kind = kinds[batch.members[0]];
        const Counts cells = blocks[batch.members[0]].cells;
        const bool shared = std::get<2>(kind) != unshared;
        if (!shared || !matrix_of_kind.contains(kind)) {
            auto& rim = rims_[{cells.x, cells.y}];
            if (rim.empty()) rim = rim_points(cells);
            matrix_of_kind[kind] = static_cast<int>(matrices_.size());
            const bool absorbs = model.problem.equation.c.constant() != 0.0 ||
                                 std::ranges::any_of(batch.members, [&](int b) { return transfers[b]; });
            stored += stored_entries(matrices_.emplace_back(Matrix{cells, shared, absorbs, &rim}), symmetric_);
        }
        held_.emplace_back();
        for (int lane = 0; lane < batch.count; ++lane) {
            for (const auto& [node, region] : held[batch.members[lane]]) {
                held_.back().push_back({index_in(cells, node_of(node)) * lanes + lane, region,
                                        blocks[batch.members[lane]].point(model.tessellation, node_of(node))});
            }
            seats_[batch.members[lane]].group = static_cast<int>(groups_.size());
            seats_[batch.members[lane]].lane = lane;
        }
        groups_.push_back({batch, matrix_of_kind[kind], grid_size_});
        grid_size_ += point_count(cells) * lanes;
    }
    coefficients_ = Array(stored);
    stored = 0;
    for (Matrix& matrix : matrices_) {
        matrix.stencils = view_on(&coefficients_[stored], matrix, symmetric_);
        stored += stored_entries(matrix, symmetric_);
    }
}

void BlockBatches::Rows::assemble(CellAssembler& assembler, const CellBlock& block, bool with_boundary) {
    points = {static_cast<int>(block.nodes().points(0)), static_cast<int>(block.nodes().points(1))};
    for (std::vector<double>* array : {&west, &east, &south, &north, &sums}) array->assign(size(), 0.0);
    assembler.add_operator(
        block, {block.nodes().strides(), {east.data(), north.data()}, {west.data(), south.data()}, sums.data()},
        with_boundary);
    center.resize(size());
    for (std::size_t p = 0; p < size(); ++p) center[p] = sums[p] - ((west[p] + east[p]) + (south[p] + north[p]));
}

/// Lanes from `count` on repeat the first stencil.
void BlockBatches::store(const Matrix& matrix, const std::array<Rows, lanes>& stencils, int count,
                         std::span<const Held> held) {
    const StencilView& view = matrix.stencils;
    const auto writable = [&](const double* array) { return &coefficients_[array - coefficients_.data()]; };
    const auto store_array = [&](std::vector<double> Rows::*array, const double* target) {
        std::array<const double*, lanes> plain{};
        for (int lane = 0; lane < lanes; ++lane) plain[lane] = (stencils[lane < count ? lane : 0].*array).data();
        kernels().interleave(plain.data(), view.nx * view.ny, writable(target));
    };
    store_array(&Stencil::center, view.center);
    // Beyond the square of the rounding unit, and far from overflow.
    constexpr double overwhelming = 1e40;
    for (const Held& point : held) writable(view.center)[point.offset] *= overwhelming;
    if (matrix.absorbs) store_array(&Rows::sums, view.row_sum);
    store_array(&Stencil::east, view.east);
    store_array(&Stencil::north, view.north);
    if (symmetric_) {
        std::fill_n(writable(view.south), view.nx * lanes, 0.0);
    } else {
        store_array(&Stencil::west, view.west);
        store_array(&Stencil::south, view.south);
    }
}

void BlockBatches::assemble(const GridFunction* nodal_source, std::span<double> grids, std::span<double> slots,
                            bool loads_only) {
    std::vector<std::size_t> first_user(matrices_.size());
    for (std::size_t g = groups_.size(); g-- > 0;) first_user[groups_[g].matrix] = g;
    std::mutex mutex;
    SourceSums sources;
    parallel_ranges(groups_.size(), 1, [&](std::size_t first, std::size_t last) {
        CellAssembler assembler(model_, nodal_source);
        std::array<Rows, lanes> stencils;
        std::array<std::vector<double>, lanes> loads;
        for (std::size_t g = first; g < last; ++g) {
            const Group& group = groups_[g];
            const Matrix& matrix = matrices_[group.matrix];
            const int wanted = loads_only || first_user[group.matrix] != g ? 0 : matrix.shared ? 1 : group.count;
            std::array<const double*, lanes> plain{};
            for (int lane = 0; lane < group.count; ++lane) {
                const Block& block = blocks_[group.members[lane]];
                // A shared stencil is made at the origin, so that every rank rounds it alike.
                const Block at_origin{{}, {}, block.cells, block.tile_cells, block.level};
                if (lane < wanted)
                    stencils[lane].assemble(assembler, (matrix.shared ? at_origin : block).on(model_.tessellation),
                                            !matrix.shared);
                loads[lane].assign(point_count(block.cells), 0.0);
                assembler.add_load(block.on(model_.tessellation), loads[lane].data(), {1, block.cells.x + 1, 0});
                plain[lane] = loads[lane].data();
            }
            if (wanted > 0) store(matrix, stencils, wanted, held_[g]);
            kernels().interleave(plain.data(), static_cast<int>(loads[0].size()), &grids[group.grid_start]);
            split_off_rim(group, &grids[group.grid_start], slots.data());
        }
        const std::scoped_lock lock(mutex);
        scales_.include(assembler.scales());
        sources.add(assembler.sources());
    });
    sources_ = sources;
}

Star BlockBatches::row(int block, Node node) const {
    const Group& group = groups_[seats_[block].group];
    const StencilView& a = matrices_[group.matrix].stencils;
    const std::size_t p = position(block, node) - group.grid_start;
    return {a.center[p], a.west[p], a.east[p], a.south[p], a.north[p]};
}

void BlockBatches::gather_rims(const Group& group, const double* slots, double* rims) const {
    const auto plain = group.addresses([&](int block) { return slots + seats_[block].slot_start; });
    kernels().interleave(plain.data(), slot_count(matrices_[group.matrix].cells), rims);
}

void BlockBatches::scatter_rims(const Group& group, const double* rims, double* slots) const {
    const auto plain = group.addresses([&](int block) { return slots + seats_[block].slot_start; });
    kernels().deinterleave(rims, slot_count(matrices_[group.matrix].cells), plain.data());
}

void BlockBatches::put_rim(const Group& group, const double* slots, double* grid) const {
    const std::vector<int>& rim = *matrices_[group.matrix].rim;
    thread_local Array scratch;
    double* rims = room_in(scratch, rim.size() * lanes);
    gather_rims(group, slots, rims);
    for (std::size_t slot = 0; slot < rim.size(); ++slot)
        std::memcpy(grid + rim[slot] * lanes, rims + slot * lanes, pack_bytes);
}

void BlockBatches::split_off_rim(const Group& group, double* grid, double* slots) const {
    const std::vector<int>& rim = *matrices_[group.matrix].rim;
    thread_local Array scratch;
    double* rims = room_in(scratch, rim.size() * lanes);
    for (std::size_t slot = 0; slot < rim.size(); ++slot) {
        std::memcpy(rims + slot * lanes, grid + rim[slot] * lanes, pack_bytes);
        std::memset(grid + rim[slot] * lanes, 0, pack_bytes);
    }
    if (slots != nullptr) scatter_rims(group, rims, slots);
}

void BlockBatches::multiply(const Group& group, const double* grid_in, const double* slots_in, double* grid_out,
                            double* slots_out) const {
    const Matrix& matrix = matrices_[group.matrix];
    const std::size_t size = size_of(group);
    const std::size_t line = static_cast<std::size_t>(matrix.stencils.nx) * lanes;
    thread_local Array scratch;
    // The stencil reaches a line beyond the grid, with zero coefficients.
    double* in = room_in(scratch, 2 * (size + line)) + line;
    double* spare = in + size + line;
    std::fill_n(in - line, line, 0.0);
    std::fill_n(in + size, line, 0.0);
    if (grid_in != nullptr) {
        std::copy_n(grid_in, size, in);
    } else {
        std::fill_n(in, size, 0.0);
    }
    if (slots_in != nullptr) put_rim(group, slots_in, in);
    double* out = grid_out != nullptr ? grid_out : spare;
    kernels().lock_step_stencil(matrix.stencils, in, matrix.stencils.nx, out);
    split_off_rim(group, out, slots_out);
}

}  // namespace lumr
