#include <lumr/tiles/laws/inflows.hpp>

#include <fmt/format.h>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/tiles/laws/dependence.hpp>
#include <lumr/tiles/laws/typical_values.hpp>
#include <lumr/tiles/varying.hpp>

namespace lumr {

// In the unnamed namespace, these would hide the operators of indices from the rest of a unity build.
static Inflow operator+(const Inflow& a, const Inflow& b) {
    return {a.value + b.value, a.slope + b.slope};
}

static Inflow operator-(const Inflow& a, const Inflow& b) {
    return {a.value - b.value, a.slope - b.slope};
}

static Inflow operator*(const Inflow& a, const Inflow& b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope};
}

namespace {

constexpr double stefan_boltzmann = 5.670374419e-8;

/// With the sign of its argument, so that it rises throughout.
Inflow fourth_power(const Inflow& a) {
    const double cube = std::abs(a.value * a.value * a.value);
    return {cube * a.value, 4 * cube * a.slope};
}

InflowLaw sloped(const Coefficient& coefficient) {
    return [coefficient, slope = coefficient.slope()](const FaceShape& face, const Position& point, double u) {
        const int dimension = face.grid().dimension;
        return Inflow{coefficient.at(point, dimension, u), slope.at(point, dimension, u)};
    };
}

InflowLaw transfer_law(const BoundaryCondition& entry) {
    return [h = sloped(entry.b), ambient = sloped(entry.c)](const FaceShape& face, const Position& point, double u) {
        return h(face, point, u) * (ambient(face, point, u) - Inflow{u, 1});
    };
}

[[noreturn]] void refuse_vanishing_a(const std::string& label) {
    throw InputError(label + ": a is 0 in places, which a k that reads u does not allow; give u there as a `value`");
}

/// k (c - b u) / a
InflowLaw derivative_law(const BoundaryCondition& entry, const Conductivity& k) {
    const Coefficient a = entry.kind == BoundaryCondition::Kind::robin ? entry.a : 1.0;
    return [a, label = entry.label, b = entry.b, c = entry.c, k = std::array{sloped(k.x), sloped(k.y), sloped(k.z)}](
               const FaceShape& face, const Position& point, double u) {
        const double a_here = a.at(point, face.grid().dimension);
        if (a_here == 0) refuse_vanishing_a(label);
        const auto over_a = [&](const Coefficient& part) { return part.at(point, face.grid().dimension) / a_here; };
        const int normal = axis_of(face.side());
        Position behind = point;
        behind[normal] = face.just_behind()[normal];
        return k[normal](face, behind, u) * Inflow{over_a(c) - over_a(b) * u, -over_a(b)};
    };
}

InflowLaw with_radiation(InflowLaw rest, const Radiation& radiation) {
    return [rest = std::move(rest), emissivity = sloped(radiation.emissivity), ambient = sloped(radiation.ambient)](
               const FaceShape& face, const Position& point, double u) {
        const Inflow radiated = Inflow{stefan_boltzmann} * emissivity(face, point, u) *
                                (fourth_power(ambient(face, point, u)) - fourth_power({u, 1}));
        return rest ? radiated + rest(face, point, u) : radiated;
    };
}

void make_flux(BoundaryCondition& entry, Coefficient q) {
    entry.kind = BoundaryCondition::Kind::flux;
    entry.a = entry.b = 0.0;
    entry.c = std::move(q);
}

}  // namespace

SplitCondition split_condition(BoundaryCondition entry, const Conductivity& k) {
    const bool gives_derivative = entry.kind == BoundaryCondition::Kind::derivative ||
                                  (entry.kind == BoundaryCondition::Kind::robin && entry.a.constant() != 0.0);
    const bool has_data = entry.b.constant() != 0.0 || entry.c.constant() != 0.0;
    InflowLaw rest;
    if (entry.kind == BoundaryCondition::Kind::flux && entry.c.reads().u) {
        rest = sloped(entry.c);
    } else if (entry.kind == BoundaryCondition::Kind::transfer && (entry.b.reads().u || entry.c.reads().u)) {
        rest = transfer_law(entry);
    } else if (gives_derivative && has_data && reads_u(k)) {
        rest = derivative_law(entry, k);
    }
    BoundaryCondition data_of_rest = entry;
    make_flux(rest ? entry : data_of_rest, 0.0);
    if (const auto radiation = std::exchange(entry.radiation, std::nullopt)) rest = with_radiation(rest, *radiation);
    return {std::move(entry), std::move(rest), std::move(data_of_rest)};
}

void refuse_robin_values(const Problem& problem, const Tessellation& tessellation) {
    if (!reads_u(problem.equation.k)) return;
    for (const BoundaryCondition& entry : problem.boundary) {
        if (entry.kind != BoundaryCondition::Kind::robin || entry.a.constant()) continue;
        if (std::ranges::count(values_on(entry, entry.a, tessellation), 0.0) > 0) refuse_vanishing_a(entry.label);
    }
}

Coefficient density_of(const InflowLaw& law, const FaceShape& face, double u, double Inflow::*part) {
    return Coefficient::in_any_dimension([&law, &face, u, part](const PointArrays& points, Coefficient::Values values) {
        for (std::size_t p = 0; p < values.size(); ++p) values[p] = law(face, points[p], u).*part;
    });
}

BoundaryCondition area_of(BoundaryCondition entry, bool has_inflow) {
    entry.c = 0.0;
    if (entry.kind != BoundaryCondition::Kind::value) make_flux(entry, has_inflow ? 1.0 : 0.0);
    return entry;
}

std::vector<std::string> celsius_warnings(const Problem& problem, const Tessellation& tessellation, double highest_u) {
    constexpr double deep_space = 5;  // In kelvin, as is the next.
    constexpr double colder_than_any_weather = 150;
    std::vector<std::string> warnings;
    for (const BoundaryCondition& entry : problem.boundary) {
        if (!entry.radiation) continue;
        const auto ambients = values_on(entry, at_u(entry.radiation->ambient, highest_u), tessellation);
        const double ambient = ambients.empty() ? highest_u : ambients.front();
        const bool faces_space = ambient >= 0 && ambient <= deep_space;
        if (std::min(faces_space ? highest_u : ambient, highest_u) >= colder_than_any_weather) continue;
        if (highest_u < 0 && ambient >= colder_than_any_weather) {
            warnings.push_back(
                fmt::format("{}: u is below 0 K everywhere, as more is taken out than radiation from {:.4g} K can "
                            "bring in; check the signs of the sources and fluxes",
                            entry.label, ambient));
            continue;
        }
        warnings.push_back(
            fmt::format("{}: radiation needs kelvin, but an ambient of {:.4g} and u up to {:.4g} look like degrees "
                        "Celsius; if they are, add 273.15 to every temperature",
                        entry.label, ambient, highest_u));
    }
    return warnings;
}

}  // namespace lumr
