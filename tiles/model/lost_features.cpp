#include <lumr/tiles/model/lost_features.hpp>

#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/features/composite.hpp>
#include <lumr/tiles/features/thinness.hpp>

namespace lumr {
namespace {

/// Notes a trouble if the values that are `alike` make up something thinner than `size` cells.
void note_if_thin(const Model& model, const features::Subject& subject, const features::Box& cell,
                  std::string_view trouble, double size, const std::function<bool(double)>& alike) {
    const std::string_view source = subject.source_in(cell);
    features::Findings& findings = model.subjects.findings();
    if (!findings.knows(source, trouble, cell.centre()) &&
        is_thin(subject.values(), model.tessellation, cell, size, alike))
        findings.note(source, trouble, cell.centre());
}

/// Whether a cell has a side on a finer tile, along which this axis runs.
bool meets_finer_tile(const Tessellation& tessellation, const CellBlock& block, const Index& cell, int along) {
    if (tessellation.finest_level() == 0) return false;
    const auto [tile, node] = block.in_tile(block.nodes().low + cell);
    const Extent cells = nodes_of(tessellation.grid_at(tile)).all_cells();
    return std::ranges::any_of(sides_in(block.dimension()), [&, &tile = tile, &node = node](Side side) {
        return axis_of(side) != along && !cells.has_point(node + normal_of(side)) &&
               tessellation.level_at(tessellation.wrapped(tile + normal_of(side))) > tessellation.level_at(tile);
    });
}

/// Calls `visit(cell)` for the cells that a subject cuts on these tiles.
template <class Visit>
void for_each_cut_cell(const Model& model, const features::Subject& subject, const std::vector<Index>& tiles,
                       const Visit& visit) {
    if (subject.cuts_nothing()) return;
    for (const Index& tile : tiles) {
        const features::Patch patch(model.tessellation, model.tessellation.grid_at(tile));
        for (const Index& cell : subject.cut_cells(patch)) visit(patch.cell(cell));
    }
}

bool holds_at_a_corner(const Coefficient& where, const features::Box& cell) {
    Points corners;
    for (int corner = 0; corner < 1 << cell.dimension; ++corner) {
        Position point{};
        for (int axis = 0; axis < cell.dimension; ++axis)
            point[axis] = corner_step(corner)[axis] == 1 ? cell.along[axis].high : cell.along[axis].low;
        corners.add(point, cell.dimension);
    }
    return std::ranges::any_of(sample(where, corners), [](double value) { return value != 0; });
}

void note_thin_held_region(const Model& model, const Region& region, const std::vector<Index>& tiles) {
    constexpr std::string_view trouble =
        "this region is thinner than a cell, and its value holds at grid points alone; put tile lines through it, or "
        "use more cells there, or --adapt";
    const features::Subject subject = model.subjects.survey(features::indicator(region.where));
    for_each_cut_cell(model, subject, tiles, [&](const features::Box& cell) {
        // A plate along a grid line is held well.
        if (subject.is_plain(cell) ||
            (holds_at_a_corner(region.where, cell) && !subject.divide(cell).grid.is_oblique()))
            return;
        if (subject.mean(cell).seen.high > 0)
            note_if_thin(model, subject, cell, trouble, 0.5, [](double value) { return value != 0; });
    });
}

/// In it or on its sides. The points around a pole do see it, and no grid would resolve it.
bool has_pole_on(const Coefficient& coefficient, features::Box cell) {
    for (double& slack : cell.slack) slack = -slack;
    return features::has_bounds(coefficient) && std::isinf(bounds_of(coefficient, cell).value.largest());
}

void note_what_points_miss(const Model& model, const features::Subject& subject, const std::vector<Index>& tiles) {
    constexpr std::string_view trouble =
        "it has a feature that is thinner than a cell, and the phantom scheme takes it at points alone; use method "
        "auto, or more cells there";
    for_each_cut_cell(model, subject, tiles, [&](const features::Box& cell) {
        const features::Interval seen = subject.mean(cell).seen;
        if (seen.is_point() || has_pole_on(subject.values(), cell)) return;
        const double margin = seen.width() / 8;  // So that a mere slope is thin neither way.
        note_if_thin(model, subject, cell, trouble, 0.5, [&](double value) { return value > seen.low + margin; });
        note_if_thin(model, subject, cell, trouble, 0.5, [&](double value) { return value < seen.high - margin; });
    });
}

}  // namespace

void note_doubtful_conduction(const Model& model, const CellBlock& block, const Index& cell, const features::Box& box,
                              const features::Conduction& conduction) {
    constexpr std::string_view lost =
        "k has paths that are thinner than a cell and do not run along the grid, so they conduct too little; use more "
        "cells there, or --adapt";
    constexpr std::string_view leaks =
        "a barrier that is thinner than two cells meets a finer tile, and leaks there; give the tiles along it one "
        "level, as [[refine]] does";
    constexpr double most_doubt = 1.5;
    constexpr double barrier = 10;  // The contrast from which a leak matters.
    for (int axis = 0; axis < box.dimension; ++axis) {
        const features::Subject& k = model.subjects.k(axis);
        const features::Interval& seen = conduction.seen_along(axis);
        const double between = std::sqrt(seen.low) * std::sqrt(seen.high);
        if (seen.high > barrier * seen.low && conduction.varies_along(axis) &&
            meets_finer_tile(model.tessellation, block, cell, axis))
            note_if_thin(model, k, box, leaks, 1, [&](double value) { return value < between; });
        if (!conduction.is_plain() && seen.high > most_doubt * seen.low && conduction.doubt_along(axis) > most_doubt)
            note_if_thin(model, k, box, lost, 0.5, [&](double value) { return value > between; });
    }
}

void note_thin_features(const Model& model, const std::vector<Index>& tiles) {
    for (const Region& region : model.problem.regions) note_thin_held_region(model, region, tiles);
    const Subjects& subjects = model.subjects;
    if (subjects.search().integrates) return;
    for (const features::Subject* subject :
         {&subjects.k(0), &subjects.k(1), &subjects.b(0), &subjects.b(1), &subjects.c(), &subjects.f()})
        note_what_points_miss(model, *subject, tiles);
}

void collect_findings(const Model& model, features::Findings& all) {
    all.include(model.subjects.findings());
    all.include(model.subjects.f().findings());
    all.include(model.boundary.findings());
    const auto& laws = model.laws;
    if (!laws) return;
    for (const auto& law : {std::optional(laws->capacity), laws->c, laws->f}) {
        if (law) all.include(law->shape.findings());
    }
    for (const auto& [entry, faces] : laws->rough_faces) all.include(faces.findings());
}

features::Unresolved unresolved_features(const Model& model) {
    features::Findings all(model.tessellation);
    collect_findings(model, all);
    if (model.laws) all.include(*model.laws->earlier_findings);
    features::Unresolved unresolved;
    all.add_to(unresolved, model.communicator);
    return unresolved;
}

}  // namespace lumr
