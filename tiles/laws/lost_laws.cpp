#include <lumr/tiles/laws/lost_laws.hpp>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/tiles/features/composite.hpp>
#include <lumr/tiles/laws/inflows.hpp>
#include <lumr/tiles/model/absorbers.hpp>
#include <lumr/tiles/varying.hpp>

namespace lumr {
namespace {

template <class NodeAt>
double mean_at_corners(const GridFunction& u, const Index& tile, int corners, const NodeAt& node_at) {
    const UniformGrid grid = u.tessellation().grid_at(tile);
    double sum = 0;
    for (int corner = 0; corner < corners; ++corner) sum += u.values_at(tile)[grid.index_of(node_at(corner))];
    return sum / corners;
}

/// `strength_at(u)` is the slope by u of what the law takes away.
template <class StrengthAt>
void note_lost_reaction(const Model& model, const Law& law, const GridFunction& u, const Index& tile,
                        const StrengthAt& strength_at) {
    if (law.shape.cuts_nothing()) return;
    const features::Patch patch(model.tessellation, model.tessellation.grid_at(tile));
    for (const Index& cell : law.shape.cut_cells(patch)) {
        const double here =
            mean_at_corners(u, tile, 1 << model.dimension(), [&](int corner) { return cell + corner_step(corner); });
        const features::Box box = patch.cell(cell);
        note_if_law_is_lost(model.tessellation, model.subjects, law.shape.with_values(strength_at(here)), box, box);
    }
}

void note_lost_inflows(const Model& model, const GridFunction& u, const Face& face, const FaceShape& shape) {
    const Laws& laws = model.laws.value();
    for (const auto& [entry, faces] : laws.rough_faces) {
        if (!faces.is_cut(face)) continue;
        const double here =
            mean_at_corners(u, face.tile, shape.corners(), [&](int corner) { return shape.node(corner); });
        faces.note_if_lost(face, density_of(laws.inflows[entry], shape, here, &Inflow::slope), model.subjects);
    }
}

void note_on_tile(const Model& model, const GridFunction& u, const Index& tile) {
    const Laws& laws = model.laws.value();
    if (const auto& c = laws.c) {
        note_lost_reaction(model, *c, u, tile, [&](double here) {
            return features::sum(at_u(c->value, here), features::product(at_u(c->slope, here), here));
        });
    }
    if (const auto& f = laws.f)
        note_lost_reaction(model, *f, u, tile, [&](double here) { return at_u(f->slope, here); });
    model.boundary.for_each_face(
        tile, [&](const Face& face, const FaceShape& shape) { note_lost_inflows(model, u, face, shape); });
}

}  // namespace

bool has_cut_laws(const Model& model) {
    const Laws& laws = model.laws.value();
    const auto cuts = [](const std::optional<Law>& law) { return law && !law->shape.cuts_nothing(); };
    return cuts(laws.c) || cuts(laws.f) || std::ranges::any_of(laws.rough_faces, [](const auto& entry_and_faces) {
               return !entry_and_faces.second.cuts_nothing();
           });
}

void note_lost_laws(const Model& model, const GridFunction& u) {
    if (!has_cut_laws(model)) return;
    collectively(model.communicator, [&] {
        for (const Index& tile : u.places()) note_on_tile(model, u, tile);
    });
}

}  // namespace lumr
