// Coefficients that depend on the time or on the solution. Several threads call their functions at once.
#pragma once

#include <functional>

#include <lumr/tiles/coefficient.hpp>

namespace lumr {

Coefficient in_time(std::function<double(double t)> function);
Coefficient in_time(std::function<double(const Position& point, double t)> function);

/// Newton's method takes their derivatives by differences, unless `with_slope` gives them another of these.
Coefficient of_u(std::function<double(double u)> function);
Coefficient of_u(std::function<double(const Position& point, double u)> function);
Coefficient of_time_and_u(std::function<double(const Position& point, double t, double u)> function);

/// The coefficient at one time, or at one value of u: a number, if it depends on nothing else.
Coefficient at_time(const Coefficient& coefficient, double t);
Coefficient at_u(const Coefficient& coefficient, double u);

}  // namespace lumr
