#include <lumr/tiles/local/batch.hpp>

namespace lumr {

constexpr std::array stencil_arrays{&Stencil::center, &Stencil::west, &Stencil::east, &Stencil::south, &Stencil::north};

InterleavedStencils::InterleavedStencils(const std::array<const Stencil*, lanes>& stencils)
    : points_(stencils[0]->points), values_(stencil_arrays.size() * stencils[0]->size() * lanes) {
    const std::size_t size = stencils[0]->size();
    for (std::size_t a = 0; a < stencil_arrays.size(); ++a) {
        std::array<const double*, lanes> plain{};
        for (int lane = 0; lane < lanes; ++lane) plain[lane] = (stencils[lane]->*stencil_arrays[a]).data();
        kernels().interleave(plain.data(), static_cast<int>(size), &values_[a * size * lanes]);
    }
}

StencilView InterleavedStencils::view() const {
    const auto array = [&](std::size_t a) { return &values_[a * values_.size() / stencil_arrays.size()]; };
    return {points_.x, points_.y, array(0), array(1), array(2), array(3), array(4)};
}

}  // namespace lumr
