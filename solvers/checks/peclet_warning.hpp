// Central differences spoil an answer in silence where convection outweighs diffusion on a cell.
#pragma once

#include <string>
#include <vector>

#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// A warning if central differences will oscillate.
std::vector<std::string> peclet_warnings(const Model& model);

}  // namespace lumr
