// What lies between the points and cannot be given its right share. These find it, so that the report can warn of it.
#pragma once

#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// Of a cell that k cuts: thin conductors across the grid lines, and thin barriers that meet a finer tile.
void note_doubtful_conduction(const Model& model, const CellBlock& block, const Index& cell, const features::Box& box,
                              const features::Conduction& conduction);

/// On these tiles: thin regions that hold u, and under a scheme that does not integrate, all that is thin.
void note_thin_features(const Model& model, const std::vector<Index>& tiles);

/// Adds what this rank has noted of the model as it stands.
void collect_findings(const Model& model, features::Findings& all);

/// All that was noted of it, at earlier times too. Every rank calls it.
features::Unresolved unresolved_features(const Model& model);

}  // namespace lumr
