#include <lumr/interface/conservative_scheme.hpp>

#include <algorithm>
#include <numeric>

#include <lumr/core/collectives.hpp>
#include <lumr/core/exact_sum.hpp>
#include <lumr/core/parallel.hpp>
#include <lumr/core/stopwatch.hpp>
#include <lumr/interface/conservative_matrix.hpp>
#include <lumr/interface/conservative_outflow.hpp>
#include <lumr/interface/fixed_points.hpp>
#include <lumr/tiles/equation_kind.hpp>

namespace lumr {
namespace {

/// Condensing a block costs its side for each unknown, and the coarse system grows cheaper with the cube of that side.
/// So blocks are larger where one is condensed for all, and where convection doubles the cost of the coarse system.
int fastest_block_cells(const Model& model) {
    return has_repeating_stencils(model) || has_convection(model.problem.equation) ? 32 : 16;
}

}  // namespace

ConservativeScheme::ConservativeScheme(const Model& model)
    : model_(model),
      block_cells_(fastest_block_cells(model)),
      partition_(model.tessellation, model.communicator.size(), block_cells_),
      skeleton_(model, cut_into_blocks(model.tessellation, partition_, block_cells_)),
      batches_(model, skeleton_.own_blocks()),
      slots_(batches_.slot_size()) {
    std::vector<std::size_t> segments;
    for (const auto& group : batches_.groups()) segments.push_back(batches_.size_of(group));
    for (std::size_t b = 0; b < skeleton_.own_blocks().size(); ++b)
        segments.push_back(skeleton_.space().start(b + 1) - skeleton_.space().start(b));
    space_ = VectorSpace(model.communicator, segments);
    assemble(false);
    definite_ = sum_over_ranks(model.communicator, batches_.is_definite() ? 0 : 1) == 0;
}

std::int64_t ConservativeScheme::unknowns() const {
    std::int64_t count = 0;
    for (const Block& block : skeleton_.blocks()) count += (block.cells.x - 1) * (block.cells.y - 1);
    for (const Entity& entity : skeleton_.entities()) count += entity.count;
    return count;
}

bool ConservativeScheme::touches_fixed(const BlockBatches::Group& group) const {
    return std::ranges::any_of(group.members, [&](int member) {
        return std::ranges::any_of(skeleton_.ties_of_block(skeleton_.first_block() + member),
                                   [&](const Tie& tie) { return skeleton_.entities()[tie.point.entity].fixed; });
    });
}

void ConservativeScheme::assemble(bool loads_only) {
    Stopwatch clock;
    Array load(space_.size());
    Array fixed_values;
    collectively(model_.communicator, [&] {
        batches_.assemble(load, slots_, loads_only);
        fixed_values = skeleton_.space().zeros();
        for_each_fixed_point(model_, skeleton_, [&](const FixedPoint& point) {
            fixed_values[point.index] = model_.boundary.fixed_value(*model_.boundary.fixing(point.segments), point.at);
        });
    });
    assembly_seconds_ = clock.lap();
    load_ = std::move(load);
    ++load_version_;
    fixed_values_ = std::move(fixed_values);
    skeleton_load_ = Array(skeleton_.space().size());
    skeleton_.collect(slots_, skeleton_load_);

    // load -= A (fixed values)
    skeleton_.spread(fixed_values_, slots_);
    parallel_for(batches_.groups().size(), [&](std::size_t g) {
        const auto& group = batches_.groups()[g];
        if (!touches_fixed(group)) return;
        thread_local Array scratch;
        double* product = room_in(scratch, batches_.size_of(group));
        batches_.multiply(group, nullptr, slots_.data(), product, slots_.data());
        kernels().axpy(-1, product, &load_[group.grid_start], batches_.size_of(group));
    });
    const auto rest = on_skeleton(std::span(load_));
    skeleton_.collect(slots_, rest);
    update(rest, -1, 1, skeleton_load_);
    skeleton_.clear_fixed(rest);
}

void ConservativeScheme::apply(std::span<const double> in, std::span<double> out) const {
    skeleton_.spread(on_skeleton(in), slots_);
    parallel_for(batches_.groups().size(), [&](std::size_t g) {
        const auto& group = batches_.groups()[g];
        batches_.multiply(group, &in[group.grid_start], slots_.data(), &out[group.grid_start], slots_.data());
    });
    skeleton_.collect(slots_, on_skeleton(out));
    skeleton_.clear_fixed(on_skeleton(out));
}

double ConservativeScheme::residual_norm(std::span<const double> b, std::span<const double> x) const {
    skeleton_.spread(on_skeleton(x), slots_);
    std::vector<double> squares(batches_.groups().size());
    parallel_for(squares.size(), [&](std::size_t g) {
        const auto& group = batches_.groups()[g];
        const std::size_t size = batches_.size_of(group);
        thread_local Array scratch;
        double* inner = room_in(scratch, size);
        batches_.multiply(group, &x[group.grid_start], slots_.data(), inner, slots_.data());
        kernels().axpy(-1, &b[group.grid_start], inner, size);
        squares[g] = kernels().dot(inner, inner, size);
    });
    Array outer(skeleton_.space().size());
    skeleton_.collect(slots_, outer);
    skeleton_.clear_fixed(outer);
    update(outer, 1, -1, on_skeleton(b));
    ExactSum sum;
    for (const double square : squares) sum.add(square);
    const double square = sum.total(model_.communicator) + skeleton_.space().dot(outer, outer);
    return is_safe_square(square) ? std::sqrt(square) : Discretisation::residual_norm(b, x);
}

/// Beside a finer block, a point's entry takes in the diagonals of the hanging points too: it is good as a scale only.
Array ConservativeScheme::diagonal() const {
    Array result(space_.size());
    parallel_for(batches_.groups().size(), [&](std::size_t g) {
        const auto& group = batches_.groups()[g];
        std::copy_n(batches_.matrices()[group.matrix].stencils.center, batches_.size_of(group),
                    &result[group.grid_start]);
        batches_.split_off_rim(group, &result[group.grid_start], slots_.data());
    });
    skeleton_.collect(slots_, on_skeleton(std::span(result)));
    return result;
}

AssembledSystem ConservativeScheme::assembled() const {
    return assemble_matrix(model_.tessellation, skeleton_, batches_);
}

void ConservativeScheme::spread_with_fixed(std::span<const double> x) const {
    Array values = fixed_values_;
    update(values, 1, 1, on_skeleton(x));
    skeleton_.spread(values, slots_);
}

GridFunction ConservativeScheme::grid_function(std::span<const double> x) const {
    GridFunction u(model_.tessellation, partition_.tiles_of(model_.communicator.rank()), model_.communicator);
    spread_with_fixed(x);
    const auto copy_block = [&](std::size_t index) {
        const int b = static_cast<int>(index);
        const Block& block = batches_.blocks()[b];
        const double* rim = &slots_[batches_.place(b).slot_start];
        const double* grid = &x[batches_.position(b, {})];
        // Tile by tile. Where two blocks meet inside a tile, the later one writes the line between them.
        for (Node low; low.j < block.cells.y;) {
            const auto [tile, start] = block.in_tile(low);
            const Node size{std::min(block.cells.x - low.i, block.tile_cells.x - start.i),
                            std::min(block.cells.y - low.j, block.tile_cells.y - start.j)};
            const Node last{size.i - (start.i + size.i < block.tile_cells.x ? 1 : 0),
                            size.j - (start.j + size.j < block.tile_cells.y ? 1 : 0)};
            double* values = &u.values(tile)[index_in(block.tile_cells, start)];
            for (int j = 0; j <= last.j; ++j) {
                for (int i = 0; i <= last.i; ++i) {
                    const Node node = low + Node{i, j};
                    values[index_in(block.tile_cells, {i, j})] = is_on_rim(node, block.cells)
                                                                     ? rim[slot_of(node, block.cells)]
                                                                     : grid[index_in(block.cells, node) * lanes];
                }
            }
            low = low.i + size.i < block.cells.x ? Node{low.i + size.i, low.j} : Node{0, low.j + size.j};
        }
    };
    parallel_for(batches_.blocks().size(), copy_block, 8);
    return u;
}

Flows ConservativeScheme::flows(std::span<const double> x, const GridFunction& u) const {
    // Diffusion only moves things about, so the sum of all rows of A u is what is absorbed or transferred.
    const bool absorbs = !batches_.symmetric() || model_.problem.equation.c.constant() != 0.0;
    spread_with_fixed(x);
    std::vector<double> row_sums(batches_.blocks().size());
    parallel_for(batches_.groups().size(), [&](std::size_t g) {
        const auto& group = batches_.groups()[g];
        if (!absorbs && !touches_fixed(group)) return;
        thread_local Array scratch;
        double* inner = room_in(scratch, batches_.size_of(group));
        batches_.multiply(group, &x[group.grid_start], slots_.data(), inner, slots_.data());
        for (int lane = 0; absorbs && lane < group.count; ++lane) {
            const int b = group.members[lane];
            const double* rim = &slots_[batches_.place(b).slot_start];
            double sum = std::reduce(rim, rim + slot_count(batches_.blocks()[b].cells));
            for (std::size_t e = lane; e < batches_.size_of(group); e += lanes) sum += inner[e];
            row_sums[b] = sum;
        }
    });
    // What a fixed point's balance lacks is the flow out through its part of the boundary.
    Array surplus(skeleton_.space().size());
    skeleton_.collect(slots_, surplus);
    update(surplus, -1, 1, skeleton_load_);
    const auto [outflow, transferred] = outflow_by_balance(model_, skeleton_, surplus, u);
    ExactSum all_rows;
    for (const double sum : row_sums) all_rows.add(sum);
    return {outflow, batches_.sources().total(model_.communicator),
            absorbs ? all_rows.total(model_.communicator) - transferred : 0};
}

}  // namespace lumr
