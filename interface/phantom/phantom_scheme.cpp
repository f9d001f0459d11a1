#include <lumr/interface/phantom/phantom_scheme.hpp>

#include <algorithm>
#include <numeric>
#include <optional>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/core/support/stopwatch.hpp>
#include <lumr/tiles/phantom/segments.hpp>

namespace lumr {

PhantomScheme::PhantomScheme(const Model& model)
    : model_(model),
      partition_(model.tessellation, model.communicator.size()),
      layout_(model.tessellation, partition_),
      differences_(model) {
    Stopwatch clock;
    const auto ids = partition_.tiles_of(model.communicator.rank());
    std::vector<std::size_t> sizes;
    collectively(model.communicator, [&] {
        std::vector<std::optional<Tile>> built(ids.size());
        parallel_for(ids.size(),
                     [&](std::size_t t) { built[t].emplace(TileShape(model.tessellation, ids[t]), differences_); });
        for (auto& tile : built) sizes.push_back(tiles_.emplace_back(std::move(*tile)).size());
    });
    space_ = VectorSpace(model.communicator, sizes);
    reload();
    assembly_seconds_ = clock.lap();
    for (const Tile& tile : tiles_) {
        for (const Node node : tile.phantoms()) layout_.add_to(phantom_plan_, {tile.id, node});
        phantom_starts_.push_back(phantom_plan_.size());
        scales_.include(tile.scales());
    }
    scales_ = scales_.over_ranks(model.communicator);
    phantom_plan_.commit(model.communicator);
    phantom_values_ = Array(phantom_plan_.size());
}

void PhantomScheme::reload() {
    Stopwatch clock;
    Array load(space_.size());
    collectively(model_.communicator, [&] {
        parallel_for(tiles_.size(), [&](std::size_t t) { tiles_[t].load(differences_, part(std::span(load), t)); });
    });
    load_ = std::move(load);
    assembly_seconds_ = clock.lap();
}

void PhantomScheme::with_buffers(std::span<const double> x, const std::function<void(std::size_t)>& work) const {
    const auto visit = [&](bool local) {
        parallel_for(tiles_.size(), [&](std::size_t t) {
            if (phantom_plan_.is_local(phantom_starts_[t], phantom_starts_[t + 1]) != local) return;
            tiles_[t].fill(part(x, t), std::span(phantom_values_).subspan(phantom_starts_[t]));
            work(t);
        });
    };
    phantom_plan_.apply(x, phantom_values_, [&] { visit(true); });
    if (!phantom_plan_.is_local(0, phantom_plan_.size())) visit(false);
}

void PhantomScheme::apply(std::span<const double> in, std::span<double> out) const {
    with_buffers(in, [&](std::size_t t) { tiles_[t].apply(part(out, t)); });
}

Array PhantomScheme::diagonal() const {
    Array result(space_.size());
    for (std::size_t t = 0; t < tiles_.size(); ++t) tiles_[t].diagonal(part(std::span(result), t));
    return result;
}

AssembledSystem PhantomScheme::assembled() const {
    std::vector<SparseMatrix::Entry> entries;
    std::vector<Position> points;
    const auto add_row = [&](const Tile& tile, Node node) {
        const int row = static_cast<int>(points.size());
        points.push_back(position_of(point_at(node, tile.grid)));
        const Star star = tile.stencil().row(node.i, node.j);
        entries.push_back({row, row, star.center});
        for (const Side side : all_sides) {
            if (star.toward(side) == 0) continue;
            for (const auto& [source, weight] : layout_.terms({tile.id, node + outward(side)})) {
                entries.push_back({row, static_cast<int>(layout_.address(source).index), weight * star.toward(side)});
            }
        }
    };
    for (const Tile& tile : tiles_) {
        for (int j = 0; j < tile.points.y; ++j) {
            for (int i = 0; i < tile.points.x; ++i) add_row(tile, {i, j});
        }
    }
    const int size = static_cast<int>(points.size());
    std::vector<std::size_t> positions(size);
    std::iota(positions.begin(), positions.end(), 0);
    return {{size, size, entries}, std::move(points), std::move(positions)};
}

GridFunction PhantomScheme::grid_function(std::span<const double> x) const {
    GridFunction u(model_.tessellation, partition_.tiles_of(model_.communicator.rank()), model_.communicator);
    with_buffers(x, [&](std::size_t t) {
        const Tile& tile = tiles_[t];
        auto value = u.values(tile.id).begin();
        for (int j = 0; j <= tile.grid.cells.y; ++j) {
            for (int i = 0; i <= tile.grid.cells.x; ++i) *value++ = tile.buffered({i, j});
        }
    });
    return u;
}

Flows PhantomScheme::flows(const Iterate& /*iterate*/, const GridFunction& u) const {
    return {outflow_by_differences(u, model_.problem.equation.k, model_.boundary)};
}

}  // namespace lumr
