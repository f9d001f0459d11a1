// The problem: capacity du/dt - div(k grad u) + b . grad u + c u = f, and its boundary conditions. Without a `time` it
// is steady. u may stand in capacity, k, c, f, and the conditions `flux`, `transfer` and `radiation`; t anywhere but in
// a `where`.
#pragma once

#include <concepts>
#include <limits>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <lumr/tiles/coefficient.hpp>
#include <lumr/tiles/geometry.hpp>
#include <lumr/tiles/time.hpp>

namespace lumr {

/// The diagonal tensor k: one coefficient for all directions, or one for each. It must be positive, or in time
/// not negative.
struct Conductivity {
    Coefficient x;
    Coefficient y;
    Coefficient z;  ///< NaN if two components were given, which a problem in three dimensions refuses.

    template <std::convertible_to<Coefficient> K>
    Conductivity(K all) : x(std::move(all)), y(x), z(x) {}
    Conductivity(Coefficient along_x, Coefficient along_y,
                 Coefficient along_z = std::numeric_limits<double>::quiet_NaN())
        : x(std::move(along_x)), y(std::move(along_y)), z(std::move(along_z)) {}

    [[nodiscard]] Coefficient& operator[](int axis) { return axis == 0 ? x : axis == 1 ? y : z; }
    [[nodiscard]] const Coefficient& operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
};

/// The vector b.
struct Velocity {
    Coefficient x = 0.0;
    Coefficient y = 0.0;
    Coefficient z = 0.0;

    [[nodiscard]] Coefficient& operator[](int axis) { return axis == 0 ? x : axis == 1 ? y : z; }
    [[nodiscard]] const Coefficient& operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
};

/// The term in which b stands.
enum class Advection {
    advective,    ///< b . grad u
    conservative  ///< div(b u), which conserves the integral of u for any b. Outflows then include what b carries.
};

template <>
struct Names<Advection> {
    static constexpr std::array all{"advective", "conservative"};
};

struct Equation {
    Conductivity k = 1.0;
    Velocity b = {};
    Coefficient c = 0.0;
    Coefficient f = 0.0;
    Coefficient capacity = 1.0;  ///< Not negative. A steady problem has no use for it.
    Advection advection = Advection::advective;

    /// `auto [k, b, c, f] = equation` takes the terms of the steady equation.
    template <std::size_t I>
    [[nodiscard]] auto& get() {
        return std::get<I>(std::tie(k, b, c, f));
    }
    template <std::size_t I>
    [[nodiscard]] const auto& get() const {
        return std::get<I>(std::tie(k, b, c, f));
    }
};

/// Coefficients that replace the equation's wherever a condition holds. Each is evaluated there only.
struct Region {
    Coefficient where = 1.0;  ///< Not 0 in the region.
    std::optional<Conductivity> k = {};
    std::optional<Velocity> b = {};
    std::optional<Coefficient> c = {};
    std::optional<Coefficient> f = {};
    std::string label = {};  ///< What messages call this entry, such as its place in a file.
    /// u is held at this value: at the grid points in the region, and at the corners of the cells whose centres are.
    std::optional<Coefficient> value = {};
    std::string name = {};  ///< With a value, reports give what flows into the region as an outflow of this name.
    std::optional<Coefficient> capacity = {};
};

/// Takes emissivity * sigma * (u^4 - ambient^4) from each square metre, with u in kelvin.
struct Radiation {
    Coefficient emissivity = 1.0;
    Coefficient ambient = 0.0;
};

/// What holds on a part of the boundary. Make one with `value`, `derivative`, `flux`, `robin`, `transfer` or
/// `radiation`, and narrow it with `on` and `where`. The normal n points outward.
struct BoundaryCondition {
    enum class Kind {
        value,       ///< u = c
        derivative,  ///< du/dn = c
        flux,        ///< k du/dn = c
        robin,       ///< a du/dn + b u = c
        transfer     ///< -k du/dn = b (u - c)
    };

    Kind kind = Kind::value;
    Coefficient a = 0.0;
    Coefficient b = 0.0;
    Coefficient c = 0.0;
    std::vector<Side> sides = {all_sides.begin(), all_sides.end()};
    Coefficient condition = 1.0;  ///< Not 0 where the entry applies; for a `value`, at the middle of a cell's face.
    std::string name = {};        ///< Reports give the outflow under this name.
    std::string label = {};       ///< What messages call this entry, such as its place in a file.
    bool is_narrowed = false;     ///< By `on`. Until then, the four `sides` stand for all six in three dimensions.
    std::optional<Radiation> radiation = {};  ///< Adds to a `flux` or a `transfer`.

    [[nodiscard]] bool applies_to(Side side) const;
    [[nodiscard]] BoundaryCondition on(Side side) const { return on(std::vector{side}); }
    [[nodiscard]] BoundaryCondition on(std::vector<Side> these_sides) const;
    [[nodiscard]] BoundaryCondition where(Coefficient holds) const;
    [[nodiscard]] BoundaryCondition named(std::string new_name) const;
    [[nodiscard]] BoundaryCondition radiating(Coefficient emissivity, Coefficient ambient) const;
};

/// u = g
BoundaryCondition value(Coefficient g);
/// du/dn = g
BoundaryCondition derivative(Coefficient g);
/// k du/dn = q, the flow into the domain
BoundaryCondition flux(Coefficient q);
/// a du/dn + b u = c
BoundaryCondition robin(Coefficient a, Coefficient b, Coefficient c);
/// -k du/dn = h (u - ambient)
BoundaryCondition transfer(Coefficient h, Coefficient ambient);
/// -k du/dn = emissivity sigma (u^4 - ambient^4)
BoundaryCondition radiation(Coefficient emissivity, Coefficient ambient);

/// A re-entrant corner of the domain, from which u grows like r^exponent.
struct Corner {
    Point at;
    double exponent = 0;
};

/// Adds to f what a small region about the point would, whose integral is `rate`.
struct PointSource {
    Position at = {};
    Coefficient rate = 0.0;  ///< Evaluated at the point.
    std::string label = {};  ///< What messages call this entry, such as its place in a file.
};

struct Problem {
    Equation equation = {};
    std::vector<Region> regions = {};  ///< Later entries win.

    /// Later entries win. A point that touches a `value` face takes that value.
    std::vector<BoundaryCondition> boundary = {};
    /// Turns on error reports, and is the value on any boundary left without a condition.
    std::optional<Coefficient> exact = {};
    /// The differences near these corners are fitted to the singularity.
    std::vector<Corner> corners = {};
    std::vector<PointSource> sources = {};
    std::optional<Time> time = {};
};

}  // namespace lumr

template <>
struct std::tuple_size<lumr::Equation> : std::integral_constant<std::size_t, 4> {};
template <std::size_t I>
struct std::tuple_element<I, lumr::Equation>
    : std::tuple_element<I, std::tuple<lumr::Conductivity, lumr::Velocity, lumr::Coefficient, lumr::Coefficient>> {};
