// Whether a thin law is so strong that its size matters depends on u, so it is judged at solutions alone: an iterate of
// Newton's method may be far from any.
#pragma once

#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// Whether a c, an f or an inflow that reads u may cut a cell or a face. It is the same on every rank.
[[nodiscard]] bool has_cut_laws(const Model& model);

/// Notes those that are thin and hold u, on the tiles of this rank. Every rank calls it.
void note_lost_laws(const Model& model, const GridFunction& u);

}  // namespace lumr
