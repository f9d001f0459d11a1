#include <lumr/tiles/conservative/cut_cells.hpp>

#include <lumr/tiles/model/absorbers.hpp>
#include <lumr/tiles/model/lost_features.hpp>

namespace lumr {
namespace {

/// The cell of a block that has a point; none if another block's does. On a side between tiles the finer one has it.
std::optional<Index> cell_at(const Tessellation& tessellation, const CellBlock& block, const Position& point) {
    const Index tile = tessellation.place_at(point).value();
    const UniformGrid grid = tessellation.grid_at(tile);
    Index cell = block.nodes_of_tile(tile).low;
    for (int axis = 0; axis < grid.dimension; ++axis)
        cell[axis] += std::clamp<std::int64_t>(
            static_cast<std::int64_t>((point[axis] - grid.low[axis]) / grid.spacing(axis)), 0, grid.cells[axis] - 1);
    return block.nodes().has_cell(cell) ? std::optional(cell - block.nodes().low) : std::nullopt;
}

EdgeConductivities edges_of(const features::Conduction& conduction, int dimension) {
    EdgeConductivities edges{};
    for (int axis = 0; axis < dimension; ++axis) edges[axis] = conduction.edges_along(axis);
    return edges;
}

}  // namespace

EdgeConductivities edge_conductivities(const std::array<const features::Subject*, max_axes>& k,
                                       const features::Box& cell, Geometry geometry) {
    if (geometry == Geometry::cartesian) return edges_of({cell, k}, cell.dimension);
    // A layer conducts by the girth at its own radius. The edges' areas will bring in theirs.
    const std::array weighted{k[0]->weighted(geometry), k[1]->weighted(geometry)};
    const features::Subject* along_y = &weighted[k[1] == k[0] ? 0 : 1];
    EdgeConductivities edges = edges_of({cell, {weighted.data(), along_y, along_y}}, cell.dimension);
    const features::Interval& radii = cell.along[0];
    for (double& edge : edges[0]) edge /= girth_at(geometry, radii.middle());
    for (const int end : {0, 1}) edges[1][end] /= half_girth(geometry, radii.low, radii.high, end);
    return edges;
}

std::vector<CutCell> cut_cells_of(const Model& model, const CellBlock& block) {
    const Subjects& subjects = model.subjects;
    const std::array densities{&subjects.b(0), &subjects.b(1), &subjects.b(2), &subjects.c()};
    if (subjects.k_cuts_nothing() && std::ranges::all_of(densities, &features::Subject::cuts_nothing)) return {};

    const features::Patch patch(model.tessellation, block);
    std::map<std::ptrdiff_t, CutCell> cuts;
    const auto cut_at = [&](const Index& cell) -> CutCell& {
        return cuts.try_emplace(patch.cells().index_of(cell), CutCell{cell}).first->second;
    };
    for (const Index& cell : subjects.c().cut_cells(patch)) cut_at(cell).c.emplace();
    for (const Index& cell : subjects.cells_cut_by_k(patch)) cut_at(cell).k.emplace();
    for (int axis = 0; axis < block.dimension(); ++axis) {
        for (const Index& cell : subjects.b(axis).cut_cells(patch))
            cut_at(cell).b[axis] = subjects.b(axis).mean(patch.cell(cell)).values[0];
    }
    const features::Subject c = subjects.c().weighted(model.geometry());
    std::vector<CutCell> result;
    for (auto& [number, cut] : cuts) {
        const features::Box box = patch.cell(cut.cell);
        const features::Conduction conduction = cut.k ? subjects.conduction_in(box) : features::Conduction(box);
        if (cut.c) {
            const Absorber absorber(subjects, subjects.c(), box, box);
            cut.c = conduction.integral(c, box, absorber.holder());
            absorber.note_if_lost(model.tessellation);
        }
        if (cut.k) {
            cut.k = model.geometry() == Geometry::cartesian
                        ? edges_of(conduction, block.dimension())
                        : edge_conductivities({&subjects.k(0), &subjects.k(1), &subjects.k(2)}, box, model.geometry());
            cut.is_oblique = conduction.is_oblique();
            note_doubtful_conduction(model, block, cut.cell, box, conduction);
        }
        result.push_back(cut);
    }
    return result;
}

std::vector<CutLoad> cut_loads_of(const Model& model, const CellBlock& block) {
    const Subjects& subjects = model.subjects;
    const bool follows_c = !subjects.c().cuts_nothing() && !subjects.f().values().constant();
    if (subjects.f().cuts_nothing() && !follows_c && model.problem.sources.empty()) return {};
    const features::Patch patch(model.tessellation, block);
    std::vector<Index> cells = subjects.f().cut_cells(patch);
    if (follows_c) merge_cells(cells, subjects.c().cut_cells(patch));
    const features::Subject f = subjects.f().weighted(model.geometry());
    std::vector<CutLoad> loads;
    for (const Index& cell : cells) {
        const features::Box box = patch.cell(cell);
        const Absorber absorber(subjects, subjects.c(), box, box);
        loads.push_back({cell, subjects.conduction_in(box).integral(f, box, absorber.holder()), true});
    }

    const features::Box whole = patch.box(patch.cells());
    for (const PointSource& source : model.problem.sources) {
        const auto is_near = [&](int axis) {
            return (whole.along[axis] + features::Interval{-1, 1} * whole.along[axis].width())
                .has(axis < whole.dimension ? source.at[axis] : 0);
        };
        if (!is_near(0) || !is_near(1) || !is_near(2)) continue;
        const auto cell = cell_at(model.tessellation, block, source.at);
        if (!cell) continue;
        features::Corners shares = subjects.conduction_in(patch.cell(*cell)).shares_of(source.at);
        for (const double rate = source.rate.at(source.at, block.dimension()); double& share : shares) share *= rate;
        loads.push_back({*cell, shares, false});
    }
    return loads;
}

}  // namespace lumr
