// A function of position: a coefficient, a source, a boundary value or a condition.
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

/// Made from a number, from a callable `(x, y) -> double`, or from a callable over arrays of points. Several threads
/// call it at once. Copies are cheap and share the callable.
class Coefficient {
public:
    using Values = std::span<double>;
    using Coordinates = std::span<const double>;
    /// Fills `values[p]` with the value at `(x[p], y[p])`.
    using OverArrays = std::function<void(Coordinates x, Coordinates y, Values values)>;

    Coefficient(double constant = 0) : constant_(constant) {}

    template <std::invocable<Coordinates, Coordinates, Values> F>
    Coefficient(F over_arrays) : function_(std::make_shared<const OverArrays>(std::move(over_arrays))) {}

    template <std::invocable<double, double> F>
    Coefficient(F at_point)
        : Coefficient([at_point = std::move(at_point)](Coordinates x, Coordinates y, Values values) {
              for (std::size_t p = 0; p < values.size(); ++p) values[p] = at_point(x[p], y[p]);
          }) {}

    /// The same function, called `label` in error messages: its name, or where a file gives it.
    [[nodiscard]] Coefficient labelled(std::string label) const;
    [[nodiscard]] const std::string& label() const { return label_; }

    /// The value, if this was made from a number. Solvers take shortcuts then.
    [[nodiscard]] std::optional<double> constant() const { return function_ ? std::nullopt : std::optional(constant_); }
    /// Whether the two are copies of one coefficient, or equal numbers.
    [[nodiscard]] bool same_as(const Coefficient& other) const {
        return function_ == other.function_ && constant_ == other.constant_;
    }

    /// Throws `InputError`, naming the label and the point, if a value is NaN or infinite.
    void evaluate(Coordinates x, Coordinates y, Values values) const;
    [[nodiscard]] double operator()(double x, double y) const;

private:
    std::shared_ptr<const OverArrays> function_;
    double constant_ = 0;
    std::string label_;
};

}  // namespace lumr
