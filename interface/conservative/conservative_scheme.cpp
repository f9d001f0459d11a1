#include <lumr/interface/conservative/conservative_scheme.hpp>

#include <algorithm>
#include <numeric>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/support/stopwatch.hpp>
#include <lumr/interface/conservative/conservative_matrix.hpp>
#include <lumr/interface/conservative/fixed_points.hpp>
#include <lumr/interface/flows/balance.hpp>
#include <lumr/tiles/domain/gather.hpp>
#include <lumr/tiles/model/equation_kind.hpp>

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
    scales_ = batches_.scales().over_ranks(model.communicator);
}

std::int64_t ConservativeScheme::unknowns() const {
    std::int64_t count = 0;
    for (const Block& block : skeleton_.blocks()) count += (block.cells.x - 1) * (block.cells.y - 1);
    for (const Entity& entity : skeleton_.entities()) count += entity.count;
    return count;
}

bool ConservativeScheme::touches_fixed(std::size_t g) const {
    return !batches_.held_in(g).empty() || std::ranges::any_of(batches_.groups()[g].members, [&](int member) {
        return std::ranges::any_of(skeleton_.ties_of_block(skeleton_.first_block() + member),
                                   [&](const Tie& tie) { return skeleton_.entities()[tie.point.entity].fixed; });
    });
}

void ConservativeScheme::assemble(bool loads_only) {
    Stopwatch clock;
    std::optional<GridFunction> fetched;
    if (model_.nodal_source) fetched = with_tiles_if_lacking(*model_.nodal_source, own_tiles(), model_.communicator);
    const auto& nodal_source = fetched ? fetched : model_.nodal_source;
    Array load(space_.size());
    Array fixed_values;
    std::vector<GroupData> given(batches_.groups().size());
    collectively(model_.communicator, [&] {
        batches_.assemble(nodal_source ? &*nodal_source : nullptr, load, slots_, loads_only);
        fixed_values = skeleton_.space().zeros();
        for_each_fixed_point(model_, skeleton_,
                             [&](const FixedPoint& point) { fixed_values[point.index] = value_of(model_, point); });
        for (std::size_t g = 0; g < given.size(); ++g) {
            for (const auto& point : batches_.held_in(g))
                given[g].held_values.push_back(value_of(model_, {0, position_of(point.at), {}, point.region}));
        }
    });
    assembly_seconds_ = clock.lap();
    load_ = std::move(load);
    ++load_version_;
    fixed_values_ = std::move(fixed_values);
    given_ = std::move(given);
    skeleton_load_ = Array(skeleton_.space().size());
    skeleton_.collect(slots_, skeleton_load_);

    // The load is the residual of the fixed values alone.
    skeleton_.spread(fixed_values_, slots_);
    parallel_for(batches_.groups().size(), [&](std::size_t g) {
        if (!touches_fixed(g)) return;
        double* part = &load_[batches_.groups()[g].grid_start];
        given_[g].load.assign(part, part + batches_.size_of(batches_.groups()[g]));
        residual_in(g, nullptr, part);
    });
    collect_residual(on_skeleton(std::span(load_)));
}

void ConservativeScheme::clear_held(std::size_t g, double* grid) const {
    for (const auto& point : batches_.held_in(g)) grid[point.offset] = 0;
}

void ConservativeScheme::apply(std::span<const double> in, std::span<double> out) const {
    skeleton_.spread(on_skeleton(in), slots_);
    parallel_for(batches_.groups().size(), [&](std::size_t g) {
        const auto& group = batches_.groups()[g];
        batches_.multiply(group, &in[group.grid_start], slots_.data(), &out[group.grid_start], slots_.data());
        clear_held(g, &out[group.grid_start]);
    });
    skeleton_.collect(slots_, on_skeleton(out));
    skeleton_.clear_fixed(on_skeleton(out));
}

void ConservativeScheme::multiply_with_fixed(std::size_t g, const double* grid, double* product) const {
    const auto& group = batches_.groups()[g];
    if (const auto held = batches_.held_in(g); !held.empty()) {
        for (std::size_t e = 0; e < batches_.size_of(group); ++e) product[e] = grid != nullptr ? grid[e] : 0;
        for (std::size_t h = 0; h < held.size(); ++h) product[held[h].offset] = given_[g].held_values[h];
        grid = product;
    }
    batches_.multiply(group, grid, slots_.data(), product, slots_.data());
}

void ConservativeScheme::residual_in(std::size_t g, const double* grid, double* residual) const {
    const auto& group = batches_.groups()[g];
    const double* load = given_[g].load.empty() ? &load_[group.grid_start] : given_[g].load.data();
    multiply_with_fixed(g, grid, residual);
    const std::size_t size = batches_.size_of(group);
    for (std::size_t e = 0; e < size; ++e) residual[e] = load[e] - residual[e];
    clear_held(g, residual);
}

void ConservativeScheme::collect_residual(std::span<double> residual) const {
    skeleton_.collect(slots_, residual);
    update(residual, -1, 1, skeleton_load_);
    skeleton_.clear_fixed(residual);
}

Array ConservativeScheme::residual(std::span<const double> x) const {
    Array result(space_.size());
    spread_with_fixed(x);
    parallel_for(batches_.groups().size(), [&](std::size_t g) {
        const std::size_t start = batches_.groups()[g].grid_start;
        residual_in(g, &x[start], &result[start]);
    });
    collect_residual(on_skeleton(std::span(result)));
    return result;
}

double ConservativeScheme::residual_norm(std::span<const double> x) const {
    spread_with_fixed(x);
    std::vector<double> squares(batches_.groups().size());
    parallel_for(squares.size(), [&](std::size_t g) {
        const auto& group = batches_.groups()[g];
        thread_local Array scratch;
        double* inner = room_in(scratch, batches_.size_of(group));
        residual_in(g, &x[group.grid_start], inner);
        squares[g] = kernels().dot(inner, inner, batches_.size_of(group));
    });
    Array outer(skeleton_.space().size());
    collect_residual(outer);
    ExactSum sum;
    for (const double square : squares) sum.add(square);
    const double square = sum.total(model_.communicator) + skeleton_.space().dot(outer, outer);
    return is_safe_square(square) ? std::sqrt(square) : Discretisation::residual_norm(x);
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
    GridFunction u = GridFunction::on_places(model_.tessellation, own_tiles(), model_.communicator);
    spread_with_fixed(x);
    Array with_held;
    if (!model_.problem.regions.empty()) {
        with_held.assign(x.begin(), x.end());
        for (std::size_t g = 0; g < given_.size(); ++g) {
            for (std::size_t h = 0; h < given_[g].held_values.size(); ++h)
                with_held[batches_.groups()[g].grid_start + batches_.held_in(g)[h].offset] = given_[g].held_values[h];
        }
        x = with_held;
    }
    const auto copy_block = [&](std::size_t index) {
        const int b = static_cast<int>(index);
        const Block& block = batches_.blocks()[b];
        const double* rim = &slots_[batches_.seat(b).slot_start];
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

Flows ConservativeScheme::flows(const Iterate& iterate, const GridFunction& u) const {
    // Diffusion only moves things about, so the sum of all rows of A u is what is absorbed or transferred.
    const bool absorbs = !batches_.symmetric() || model_.problem.equation.c.constant() != 0.0;
    std::vector<double> block_sums(batches_.blocks().size());
    Array on_rims = skeleton_load_;
    std::vector<std::vector<double>> inside(given_.size());  // The surplus at each group's held points.
    for (std::size_t g = 0; g < given_.size(); ++g) {
        for (const auto& point : batches_.held_in(g)) inside[g].push_back(given_[g].load[point.offset]);
    }
    // `multiply(g, start, product)` is one of the two terms of A u.
    const auto subtract = [&](const auto& multiply) {
        parallel_for(batches_.groups().size(), [&](std::size_t g) {
            const auto& group = batches_.groups()[g];
            if (!absorbs && given_[g].load.empty()) return;
            thread_local Array scratch;
            double* inner = room_in(scratch, batches_.size_of(group));
            multiply(g, group.grid_start, inner);
            for (std::size_t h = 0; h < inside[g].size(); ++h) inside[g][h] -= inner[batches_.held_in(g)[h].offset];
            for (int lane = 0; absorbs && lane < group.count; ++lane) {
                const int b = group.members[lane];
                const double* rim = &slots_[batches_.seat(b).slot_start];
                double sum = std::reduce(rim, rim + slot_count(batches_.blocks()[b].cells));
                for (std::size_t e = lane; e < batches_.size_of(group); e += lanes) sum += inner[e];
                block_sums[b] += sum;
            }
        });
        Array product(skeleton_.space().size());
        skeleton_.collect(slots_, product);
        update(on_rims, 1, -1, product);
    };
    spread_with_fixed(iterate.x);
    subtract(
        [&](std::size_t g, std::size_t start, double* product) { multiply_with_fixed(g, &iterate.x[start], product); });
    // Across a very good conductor, the whole drop in u may lie in the remainder.
    if (iterate.remainder) {
        const std::span<const double> remainder = *iterate.remainder;
        skeleton_.spread(on_skeleton(remainder), slots_);
        subtract([&](std::size_t g, std::size_t start, double* product) {
            batches_.multiply(batches_.groups()[g], &remainder[start], slots_.data(), product, slots_.data());
        });
    }
    const auto for_each_surplus = [&](const SurplusVisit& visit) {
        for_each_fixed_point(model_, skeleton_, [&](const FixedPoint& point) { visit(point, on_rims[point.index]); });
        for (std::size_t g = 0; g < inside.size(); ++g) {
            for (std::size_t h = 0; h < inside[g].size(); ++h)
                visit({0, {}, {}, batches_.held_in(g)[h].region}, inside[g][h]);
        }
    };
    ExactSum all_rows;
    for (const double sum : block_sums) all_rows.add(sum);
    return flows_by_balance(model_, u, for_each_surplus, batches_.sources(),
                            absorbs ? std::optional(all_rows.total(model_.communicator)) : std::nullopt);
}

}  // namespace lumr
