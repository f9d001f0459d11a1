// What a scheme offers to Newton's method and to time steps: its equations at any u, on connections that stay.
#pragma once

#include <span>

#include <lumr/interface/discretisation.hpp>
#include <lumr/tiles/features/interval.hpp>

namespace lumr {

/// An implicit step adds the term `inertia` * (what u holds - what `before` holds) to the steady equations.
///
/// What u holds is the capacity times u. But where the capacity reads u it is the *contents*, the integral of the
/// capacity from `start` to u, and `before` has contents too.
struct Stage {
    double inertia = 0;
    std::span<const double> before = {};
    std::span<const double> start = {};
};

/// The terms of the equation's integral over the domain, or their integrals over time.
struct Terms {
    double sources = 0;
    double outflow = 0;
    double absorbed = 0;
    double stored = 0;

    void add(double factor, const Terms& other) {
        sources += factor * other.sources;
        outflow += factor * other.outflow;
        absorbed += factor * other.absorbed;
        stored += factor * other.stored;
    }
};

/// How far a state is from solving the equations.
struct Imbalance {
    double norm = 0;  ///< Of the residual,
    double load = 0;  ///< and of the right-hand side.
    double sum = 0;   ///< Of the residual: what the terms lack of their balance.
    Terms terms = {};
    features::Interval range = {};  ///< Of the state.
};

/// A *state* is a vector of the scheme's space that has u at every point, be it an unknown or not. So are its linear
/// combinations. Every rank calls each member.
class States {
public:
    virtual ~States() = default;

    /// The function's values; but around its jumps its means, by which no part of it is lost.
    [[nodiscard]] virtual Array state_of(const Coefficient& function) const = 0;
    [[nodiscard]] virtual GridFunction grid_function(std::span<const double> u) const = 0;

    /// Takes the values that the model gives now. Call it before all below.
    virtual void read_given_values() = 0;
    /// Makes a state of a vector that is right at the unknowns.
    virtual void impose(std::span<double> u) const = 0;
    /// Makes the scheme's matrix the Jacobian at u; or, if the model is linear, only the load anew.
    enum class Parts { all, load };
    virtual void assemble(std::span<const double> u, const Stage& stage, Parts parts) = 0;

    // These are of the last assembly.
    [[nodiscard]] virtual Imbalance imbalance(std::span<const double> u, const Stage& stage,
                                              std::span<double> residual) const = 0;
    /// `on_grid` is the grid function of u.
    [[nodiscard]] virtual Flows flows(std::span<const double> u, const Stage& stage,
                                      const GridFunction& on_grid) const = 0;
    /// Each entry's share of the capacity, and of the contents if there are any.
    [[nodiscard]] virtual std::span<const double> masses() const = 0;
    [[nodiscard]] virtual std::span<const double> contents() const = 0;
    /// The state that is 1 at the unknowns and 0 where u is given; and what adding it does to an imbalance.
    [[nodiscard]] virtual std::span<const double> ones() const = 0;
    [[nodiscard]] virtual const Imbalance& response_to_ones() = 0;
};

}  // namespace lumr
