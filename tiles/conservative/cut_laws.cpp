#include <lumr/tiles/conservative/cut_laws.hpp>

#include <lumr/tiles/varying.hpp>

namespace lumr {
namespace {

Coefficient at_least_vanishing(const Coefficient& k) {
    const auto values = [k](const PointArrays& points, Coefficient::Values found) {
        k.evaluate(points, found);
        for (double& value : found) value = std::max(value, vanishing_k);
    };
    return Coefficient::in_any_dimension(values).labelled(k.label());
}

}  // namespace

CutConduction::CutConduction(const Model& model, const features::Box& cell, const features::Corners& u)
    : model_(model), laws_(model.laws.value()), cell_(cell), u_(u) {
    for (int corner = 0; corner < 1 << cell.dimension; ++corner) at_corners_[corner] = uniform_at(u[corner]);
}

EdgeConductivities CutConduction::edges_at(double u) const {
    const Subjects& subjects = model_.subjects;
    std::array<features::Subject, max_axes> components;
    std::array<const features::Subject*, max_axes> k{};
    for (int axis = 0; axis < max_axes; ++axis) {
        const bool is_as_along_x = axis > 0 && &subjects.k(axis) == &subjects.k(0);
        if (!is_as_along_x)
            components[axis] = subjects.k(axis).with_values(at_least_vanishing(at_u(laws_.k.value()[axis], u)));
        k[axis] = &components[is_as_along_x ? 0 : axis];
    }
    return edge_conductivities(k, cell_, model_.geometry());
}

CutConduction::Uniform CutConduction::uniform_at(double u) const {
    const double step = 1e-8 * std::abs(u) + 1e-5 * laws_.blur_of_u;  // Both about the root of the rounding.
    Uniform found{edges_at(u), edges_at(u + step)};
    for (int axis = 0; axis < cell_.dimension; ++axis) {
        for (int corner = 0; corner < 1 << cell_.dimension; ++corner) {
            double& slope = found.slopes[axis][corner];
            slope = step > 0 ? (slope - found.k[axis][corner]) / step : 0;
        }
    }
    return found;
}

CutConduction::Edge CutConduction::mean_over_fall(int axis, int low, int high) const {
    constexpr std::array<std::pair<double, double>, 5> gauss_places_and_weights{
        {{0.0469100770306680, 0.1184634425280945},
         {0.2307653449471585, 0.2393143352496832},
         {0.5, 0.2844444444444444},
         {0.7692346550528415, 0.2393143352496832},
         {0.9530899229693320, 0.1184634425280945}}};
    Edge mean;
    for (const auto& [place, weight] : gauss_places_and_weights) {
        const Uniform there = uniform_at(std::lerp(u_[low], u_[high], place));
        mean.k += weight * there.k[axis][low];
        mean.by_low += weight * (1 - place) * there.slopes[axis][low];
        mean.by_high += weight * place * there.slopes[axis][low];
    }
    return mean;
}

CutConduction::Edge CutConduction::edge(int axis, int low) const {
    const int high = low | 1 << axis;
    const double k_low = at_corners_[low].k[axis][low];
    const double k_high = at_corners_[high].k[axis][low];
    const Edge of_ends{(k_low + k_high) / 2, at_corners_[low].slopes[axis][low] / 2,
                       at_corners_[high].slopes[axis][low] / 2};

    // One mean gives way to the other gradually, since a jump would stall Newton's method. There they differ so little
    // that the derivative of the blend does not matter.
    constexpr double large_change_of_k = 0.1;
    const double large_fall = 100 * laws_.blur_of_u;
    const double fall = std::abs(u_[high] - u_[low]);
    const double change_of_k =
        std::max(std::abs(k_high - k_low), fall * (std::abs(of_ends.by_low) + std::abs(of_ends.by_high))) / of_ends.k;
    const double blend = std::min(std::fmax(change_of_k / large_change_of_k, fall / large_fall) - 1, 1.0);
    if (!(blend > 0)) return of_ends;
    const Edge of_fall = mean_over_fall(axis, low, high);
    return {std::lerp(of_ends.k, of_fall.k, blend), std::lerp(of_ends.by_low, of_fall.by_low, blend),
            std::lerp(of_ends.by_high, of_fall.by_high, blend)};
}

}  // namespace lumr
