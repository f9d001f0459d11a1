#include <lumr/problems/euler/flow_equations.hpp>

#include <fmt/format.h>
#include <algorithm>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/problems/euler/dual_number.hpp>
#include <lumr/problems/euler/fluxes.hpp>
#include <lumr/problems/euler/reconstruction.hpp>

namespace lumr::euler {
namespace {

/// A flux depends on the conserved quantities of two points: first its own, and then the neighbour's.
using Derived = DualNumber<2 * max_components>;
constexpr int own_variables = 0;
constexpr int neighbour_variables = max_components;

GasOf<Derived> as_variables(const Gas& gas, int first_variable) {
    const Conserved<double> values = gas.conserved();
    Conserved<Derived> variables;
    for (int k = 0; k < max_components; ++k) variables[k] = Derived::variable(values[k], first_variable + k);
    return GasOf<Derived>::from(variables);
}

/// V / dt for the longest step that an explicit scheme could take: the fastest wave times the area, over the faces.
double explicit_rate(const ControlVolume& around, const Gas& gas) {
    const double sound_speed = gas.sound_speed();
    const auto through = [&](const Position& n) { return std::abs(dot(gas.velocity, n)) + sound_speed * length(n); };
    double rate = 0;
    for (const auto& link : around.links) rate += through(link.normal);
    for (const auto& facet : around.facets) rate += through(facet.normal);
    return rate / 2;  // A wave that enters by one face leaves by another.
}

}  // namespace

FlowEquations::FlowEquations(const SimplexMesh& mesh, const FreeStream& stream, std::vector<BoundaryKind> kinds)
    : dimension_(mesh.dimension), dual_(median_dual(mesh)), stream_(stream), kinds_(std::move(kinds)) {
    // Beyond these, the pressure's changes or the pressure itself drown in the rounding of the energy.
    constexpr double least_mach = 1e-3;
    constexpr double most_mach = 100;
    if (!(stream.mach >= least_mach && stream.mach <= most_mach))
        throw InputError(
            fmt::format("the Mach number must be from {} to {}, not {}", least_mach, most_mach, stream.mach));
    if (!(std::abs(stream.alpha) <= 180))
        throw InputError(fmt::format("the angle of attack must be from -180 to 180 degrees, not {}", stream.alpha));
    if (stream.up < 1 || stream.up >= dimension_) throw InputError("lift acts along y, or in three dimensions along z");
}

std::vector<double> FlowEquations::uniform_state() const {
    const Conserved<double> values = stream_.gas().conserved();
    std::vector<double> state(dual_.size() * components());
    for (std::size_t k = 0; k < state.size(); ++k) state[k] = values[k % components()];
    return state;
}

std::vector<Gas> FlowEquations::gas_of(std::span<const double> state) const {
    std::vector<Gas> gas(dual_.size());
    for (std::size_t point = 0; point < gas.size(); ++point) {
        Conserved<double> values{};
        std::ranges::copy(state.subspan(point * components(), components()), values.begin());
        gas[point] = Gas::from(values);
    }
    return gas;
}

template <class Real>
Conserved<Real> FlowEquations::boundary_flux(const GasOf<Real>& gas, const ControlVolume::Facet& facet) const {
    if (kind_of(facet) != BoundaryKind::open) return wall_flux(gas, facet.normal);
    // The upwind flux takes each characteristic from the side that it comes from, at any Mach number.
    const auto [density, velocity, pressure] = stream_.gas();
    return roe_flux<Real>(gas, {density, {velocity[0], velocity[1], velocity[2]}, pressure}, facet.normal);
}

std::vector<double> FlowEquations::residual(std::span<const Gas> gas, std::span<const int> points, Order order) const {
    const Reconstruction reconstruction(dual_, gas, points);
    const auto side = [&](int point, int other) {
        return order == Order::first ? gas[point] : reconstruction.towards(other, point);
    };
    std::vector<double> outflow(points.size() * components());
    const auto sum_faces = [&](std::size_t place) {
        const int point = points[place];
        const auto add = [&](const Conserved<double>& flux) {
            for (int k = 0; k < components(); ++k) outflow[place * components() + k] += flux[k];
        };
        for (const auto& link : dual_[point].links)
            add(roe_flux(side(point, link.to), side(link.to, point), link.normal));
        for (const auto& facet : dual_[point].facets) add(boundary_flux(gas[point], facet));
    };
    parallel_for(points.size(), sum_faces, points_per_task);
    return outflow;
}

SparseMatrix FlowEquations::step_matrix(std::span<const Gas> gas, std::span<const int> points, double cfl) const {
    // A point's rows have a dense block for itself and for each neighbour.
    const int size = components();
    std::vector<std::size_t> starts{0};
    for (const int point : points) {
        for (int row = 0; row < size; ++row) starts.push_back(starts.back() + size * (dual_[point].links.size() + 1));
    }
    std::vector<int> columns(starts.back());
    std::vector<double> values(starts.back());

    const auto fill_rows = [&](std::size_t place) {
        const int point = points[place];
        const ControlVolume& around = dual_[point];
        const auto add_block = [&](int block, int to, const Conserved<Derived>& flux, int first_variable) {
            for (int row = 0; row < size; ++row) {
                const std::size_t start = starts[place * size + row] + block * size;
                for (int k = 0; k < size; ++k) {
                    columns[start + k] = to * size + k;
                    values[start + k] += flux[row].derivatives[first_variable + k];
                }
            }
        };
        const int diagonal = std::ranges::count_if(around.links, [&](const auto& link) { return link.to < point; });
        const GasOf<Derived> here = as_variables(gas[point], own_variables);
        for (int k = 0; k < std::ssize(around.links); ++k) {
            const auto& link = around.links[k];
            const auto flux = roe_flux(here, as_variables(gas[link.to], neighbour_variables), link.normal);
            add_block(diagonal, point, flux, own_variables);
            add_block(k < diagonal ? k : k + 1, link.to, flux, neighbour_variables);
        }
        for (const auto& facet : around.facets) add_block(diagonal, point, boundary_flux(here, facet), own_variables);
        const double rate = explicit_rate(around, gas[point]) / cfl;
        for (int row = 0; row < size; ++row) values[starts[place * size + row] + diagonal * size + row] += rate;
    };
    parallel_for(points.size(), fill_rows, points_per_task);
    return {static_cast<int>(dual_.size()) * size, std::move(starts), std::move(columns), std::move(values)};
}

}  // namespace lumr::euler
