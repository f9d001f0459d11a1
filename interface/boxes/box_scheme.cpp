#include <lumr/interface/boxes/box_scheme.hpp>

#include <numeric>
#include <utility>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/core/support/stopwatch.hpp>
#include <lumr/interface/boxes/box_entries.hpp>
#include <lumr/interface/boxes/box_tiles.hpp>
#include <lumr/interface/flows/balance.hpp>
#include <lumr/tiles/domain/cell_block.hpp>
#include <lumr/tiles/domain/gather.hpp>

namespace lumr::multilevel {

BoxScheme::BoxScheme(const Model& model)
    : model_(model),
      matrix_(TileMap::of(model.tessellation), model.communicator, model.is_symmetric(), has_row_sums(model)) {
    std::int64_t points = -matrix_.ties().tied_points();
    for (const Box& box : matrix_.leaves().boxes) points += box.extent.point_count();
    unknowns_ = sum_over_ranks(model.communicator, points);
    if (model.laws) {
        states_.emplace(model, matrix_, scales_);
    } else {
        assemble(&matrix_.stencils());
    }
}

void BoxScheme::assemble(Stencils<double>* stencils) {
    const Communicator& ranks = model_.communicator;
    Stopwatch clock;
    std::optional<GridFunction> fetched;
    if (model_.nodal_source) fetched = with_tiles_if_lacking(*model_.nodal_source, tiles_touched(matrix_), ranks);
    const auto& nodal_source = fetched ? fetched : model_.nodal_source;

    Array load;
    Assembled assembled;
    collectively(ranks, [&] {
        load = Array(space().size());
        assembled = assemble_leaves(model_, nodal_source ? &*nodal_source : nullptr, matrix_, load, stencils);
    });
    std::vector<FixedPoint> fixed = fixed_points_of(model_, matrix_);
    std::vector<double> values;
    collectively(ranks, [&] { values = values_of(model_, fixed); });
    assembly_seconds_ = clock.lap();

    // Nothing throws from here on.
    fixed_ = std::move(fixed);
    if (stencils != nullptr) {
        scales_ = assembled.scales.over_ranks(ranks);
        std::vector<std::size_t> positions;
        for (const FixedPoint& point : fixed_) positions.push_back(point.index);
        matrix_.finish(std::move(positions));
    }
    sources_ = assembled.sources;
    load_ = std::move(load);
    collect_tied(matrix_, load_);
    load_at_fixed_.clear();
    for (const std::size_t position : matrix_.fixed()) load_at_fixed_.push_back(std::exchange(load_[position], 0));
    given_ = matrix_.given(std::move(values));
    move_fixed_values_over();
}

void BoxScheme::move_fixed_values_over() {
    load_beside_fixed_.clear();
    const auto nonzero = std::ranges::count_if(given_.values, [](double value) { return value != 0; });
    if (sum_over_ranks(model_.communicator, nonzero) == 0) return;
    Array product = space().zeros();
    matrix_.multiply(product.data(), &given_, product);
    matrix_.clear_fixed(product);
    for (std::size_t p = 0; p < product.size(); ++p) {
        if (product[p] == 0) continue;
        load_beside_fixed_.push_back({p, load_[p]});
        load_[p] -= product[p];
    }
}

Array BoxScheme::residual(std::span<const double> x) const {
    Array result(space().size());
    const auto subtract_from_load = [&](std::size_t b, int slab, const double* product) {
        const Box& box = matrix_.leaves().boxes[b];
        const std::size_t first = box.start + slab * box.slab_size();
        const std::size_t end = first + box.slab_size();
        std::transform(&load_[first], &load_[end], product, &result[first], std::minus());
        auto beside = std::ranges::lower_bound(load_beside_fixed_, first, {}, &Entry::position);
        for (; beside != load_beside_fixed_.end() && beside->position < end; ++beside)
            result[beside->position] = beside->value - product[beside->position - first];
        if (slab == 0) box.clear_margins(&result[box.start]);
    };
    BoxTies::Mail shares = matrix_.for_each_product(x.data(), &given_, nullptr, subtract_from_load);
    matrix_.ties().to_owners(shares, [&](std::size_t position, double share) { result[position] -= share; });
    matrix_.clear_fixed(result);
    return result;
}

std::vector<Index> BoxScheme::own_tiles() const {
    return tiles_held(matrix_);
}

Array BoxScheme::diagonal() const {
    Array result(space().size());
    matrix_.leaves().for_each([&](std::size_t /*b*/, const Box& box) {
        box.clear_margins(&result[box.start]);
        matrix_.stencils().find_diagonal(box, &result[box.start]);
    });
    collect_tied(matrix_, result);
    return result;
}

GridFunction BoxScheme::grid_function(std::span<const double> x) const {
    release_freed_arrays();
    GridFunction u = GridFunction::on_places(model_.tessellation, own_tiles(), model_.communicator);
    copy_to_tiles(matrix_, x, &given_, u);
    return u;
}

std::vector<Side> BoxScheme::interpolated_sides() const {
    const std::span<const Side> sides = sides_in(model_.dimension());
    return {sides.begin(), sides.end()};
}

std::vector<Position> BoxScheme::points_at(const std::vector<std::size_t>& positions) const {
    std::vector<Position> points;
    auto next = positions.begin();
    for (const Box& box : matrix_.leaves().boxes) {
        const CellBlock block(model_.tessellation, matrix_.tree()[box.node].level, box.extent);
        for (; next != positions.end() && *next < box.start + box.size(); ++next)
            points.push_back(block.point(box.point_at(static_cast<std::ptrdiff_t>(*next - box.start))));
    }
    return points;
}

AssembledSystem BoxScheme::assembled() const {
    auto [spread, positions] = entries_of(matrix_);
    std::vector<Position> points = points_at(positions);
    return {SparseMatrix(spread.rows, spread.rows, spread.entries), std::move(points), std::move(positions)};
}

Flows BoxScheme::flows(const Iterate& iterate, const GridFunction& u) const {
    // Diffusion only moves things about, so the sum of all rows of A u is what is absorbed or transferred.
    const bool absorbs = may_absorb(model_);
    std::vector<double> surplus = load_at_fixed_;
    ExactSum all_rows;
    const auto subtract = [&](const Array& x, const BoxMatrix::Given* given) {
        const std::span<const std::size_t> fixed = matrix_.fixed();
        std::vector<double> box_sums(matrix_.leaves().boxes.size());
        const auto of_box = [&](std::size_t b, int slab, const double* product) {
            const Box& box = matrix_.leaves().boxes[b];
            const std::size_t first = box.start + slab * box.slab_size();
            auto point = std::ranges::lower_bound(fixed, first);
            for (; point != fixed.end() && *point < first + box.slab_size(); ++point)
                surplus[point - fixed.begin()] -= product[*point - first];
            if (absorbs) box_sums[b] += std::reduce(product, product + box.slab_size());
        };
        BoxTies::Mail shares = matrix_.for_each_product(x.data(), given, nullptr, of_box);
        for (const double sum : box_sums) all_rows.add(sum);
        matrix_.ties().to_owners(shares, [&](std::size_t position, double share) {
            all_rows.add(share);
            const auto point = std::ranges::lower_bound(fixed, position);
            if (point != fixed.end() && *point == position) surplus[point - fixed.begin()] -= share;
        });
    };
    subtract(iterate.x, &given_);
    // Across a very good conductor, the whole drop in u may lie in the remainder.
    if (iterate.remainder) subtract(*iterate.remainder, nullptr);

    const auto for_each_surplus = [&](const SurplusVisit& visit) {
        for (std::size_t k = 0; k < surplus.size(); ++k) visit(fixed_[k], surplus[k]);
    };
    return flows_by_balance(model_, u, for_each_surplus, sources_,
                            absorbs ? std::optional(all_rows.total(model_.communicator)) : std::nullopt);
}

}  // namespace lumr::multilevel
