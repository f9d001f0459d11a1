// Whether a negative c is so near an eigenvalue that the grid decides the answer.
//
// A grid shifts the eigenvalues near -c by up to c^2 h^2 / (12 k). To first order, u then changes by the response to
// that shift times u, which one more solve gives.
#pragma once

#include <optional>
#include <string>

#include <lumr/tiles/grid_function.hpp>
#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// The shift times u where c is negative, and zero elsewhere. Every rank calls it.
GridFunction shifted_source(const Model& model, const GridFunction& u);

/// A warning, if the response to that source is a noticeable part of u. Every rank calls it.
std::optional<std::string> resonance_warning(const GridFunction& u, const GridFunction& response);

}  // namespace lumr
