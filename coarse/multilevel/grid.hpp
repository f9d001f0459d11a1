// One grid of the multilevel solver, with its matrix.
#pragma once

#include <memory>
#include <utility>

#include <lumr/interface/boxes/seams.hpp>
#include <lumr/tiles/boxes/cover.hpp>
#include <lumr/tiles/boxes/stencils.hpp>

namespace lumr::multilevel {

/// Residuals on a grid are *shares*: a point's is the sum of what its boxes hold. Corrections are the same in all.
template <class Real>
struct Grid {
    Cover cover;
    Layout layout;
    Seams seams;
    /// Where the stencils and the kinds are. The leaves of all levels share theirs.
    std::shared_ptr<Stencils<Real>> stencils = {};
    std::shared_ptr<Planes<Kind>> kinds = {};

    Grid(Cover boxes, Layout own) : cover(std::move(boxes)), layout(std::move(own)), seams(cover, layout) {}
    explicit Grid(const Cover& boxes) : Grid(boxes, boxes.layout()) {}
};

}  // namespace lumr::multilevel
