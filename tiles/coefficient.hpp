// A function of position: a coefficient, a source, a boundary value or a condition. varying.hpp makes those that depend
// on t or on u as well.
#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include <lumr/tiles/geometry.hpp>

namespace lumr {

namespace features {
struct Bounder;
}

/// Points as arrays of their coordinates. Along an axis that the domain lacks, the array is empty.
struct PointArrays {
    std::array<std::span<const double>, max_axes> along = {};
    std::optional<double> t = {};
    std::span<const double> u = {};  ///< At each point, for a coefficient that reads it.

    [[nodiscard]] std::size_t size() const { return along[0].size(); }
    [[nodiscard]] int dimension() const { return along[1].empty() ? 1 : along[2].empty() ? 2 : 3; }
    [[nodiscard]] Position operator[](std::size_t p) const;
    [[nodiscard]] PointArrays part(std::size_t first, std::size_t count) const;
};

/// What a coefficient depends on.
struct Reads {
    bool position = true;
    bool t = false;
    bool u = false;

    friend Reads operator|(const Reads& a, const Reads& b) {
        return {a.position || b.position, a.t || b.t, a.u || b.u};
    }
};

/// Made from a number; from a callable that takes `(x)`, `(x, y)` or `(x, y, z)` as doubles; or from a callable over
/// arrays of points. It gets 0 for a coordinate that the domain lacks. Several threads call it at once. Copies are
/// cheap and share the callable.
class Coefficient {
public:
    using Values = std::span<double>;
    using Coordinates = std::span<const double>;
    /// Fills `values[p]` with the value at `(x[p], y[p])`. In three dimensions, a callable may take `z` after `y`.
    using OverArrays = std::function<void(Coordinates x, Coordinates y, Values values)>;
    using InAnyDimension = std::function<void(const PointArrays& points, Values values)>;

    Coefficient(double constant = 0) : constant_(constant) {}

    template <std::invocable<Coordinates, Coordinates, Values> F>
    Coefficient(F over_arrays)
        : Coefficient(2, [call = OverArrays(std::move(over_arrays))](const PointArrays& at, Values values) {
              call(at.along[0], at.along[1], values);
          }) {}

    template <std::invocable<double, double> F>
    Coefficient(F at_point)
        : Coefficient(2, [at_point = std::move(at_point)](const PointArrays& at, Values values) {
              for (std::size_t p = 0; p < values.size(); ++p) values[p] = at_point(at.along[0][p], at.along[1][p]);
          }) {}

    /// The forms of two dimensions are tried first, as a generic lambda may not compile with other arguments.
    template <class F>
    requires(!std::invocable<F, Coordinates, Coordinates, Values> && !std::invocable<F, double, double> &&
             (std::invocable<F, Coordinates, Coordinates, Coordinates, Values> ||
              std::invocable<F, double, double, double> || std::invocable<F, double>)) Coefficient(F callable)
        : Coefficient(beyond_plane(std::move(callable))) {}

    [[nodiscard]] static Coefficient in_any_dimension(InAnyDimension function, Reads reads = {});

    [[nodiscard]] Reads reads() const { return function_ ? reads_ : Reads{.position = false}; }
    /// Its derivative by u: the one that `with_slope` gave it, or else a central difference.
    [[nodiscard]] Coefficient slope() const;
    [[nodiscard]] Coefficient with_slope(Coefficient derivative) const;

    /// The same function, called `label` in error messages: its name, or where a file gives it.
    [[nodiscard]] Coefficient labelled(std::string label) const;
    [[nodiscard]] const std::string& label() const { return label_; }

    /// The value, if this was made from a number. Solvers take shortcuts then.
    [[nodiscard]] std::optional<double> constant() const { return function_ ? std::nullopt : std::optional(constant_); }
    /// Whether the two are copies of one coefficient, or equal numbers.
    [[nodiscard]] bool same_as(const Coefficient& other) const {
        return function_ == other.function_ && constant_ == other.constant_;
    }

    /// These throw `InputError`, naming the label and the point, if a value is NaN or infinite.
    void evaluate(const PointArrays& points, Values values) const;
    void evaluate(Coordinates x, Coordinates y, Values values) const { evaluate({{x, y}}, values); }
    [[nodiscard]] double at(const Position& point, int dimension, std::optional<double> u = {}) const;
    [[nodiscard]] double operator()(double x, double y) const { return at({x, y, 0}, 2); }
    [[nodiscard]] double operator()(double x, double y, double z) const { return at({x, y, z}, 3); }
    /// Passes such values on.
    void evaluate_unchecked(const PointArrays& points, Values values) const;

    // For lumr's own use: the bounds by which it finds what is smaller than a cell. Formulas have them.
    [[nodiscard]] const std::shared_ptr<const features::Bounder>& bounder() const { return bounder_; }
    [[nodiscard]] Coefficient with_bounder(std::shared_ptr<const features::Bounder> bounder) const;

private:
    /// The function reads the coordinates along this many axes, whether the domain has them or not.
    Coefficient(int axes_read, InAnyDimension function)
        : function_(std::make_shared<const InAnyDimension>(std::move(function))), axes_read_(axes_read) {}

    template <class F>
    static Coefficient beyond_plane(F callable) {
        if constexpr (std::invocable<F, Coordinates, Coordinates, Coordinates, Values>) {
            return {3, [callable](const PointArrays& at, Values values) {
                        callable(at.along[0], at.along[1], at.along[2], values);
                    }};
        } else if constexpr (std::invocable<F, double, double, double>) {
            return {3, [callable](const PointArrays& at, Values values) {
                        for (std::size_t p = 0; p < values.size(); ++p)
                            values[p] = callable(at.along[0][p], at.along[1][p], at.along[2][p]);
                    }};
        } else {
            return {1, [callable](const PointArrays& at, Values values) {
                        for (std::size_t p = 0; p < values.size(); ++p) values[p] = callable(at.along[0][p]);
                    }};
        }
    }

    std::shared_ptr<const InAnyDimension> function_;
    std::shared_ptr<const features::Bounder> bounder_;
    std::shared_ptr<const Coefficient> slope_;
    Reads reads_;
    int axes_read_ = 1;
    double constant_ = 0;
    std::string label_;
};

}  // namespace lumr
