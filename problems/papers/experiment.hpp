// The runs of Gropp & Keyes (1989), and what their tables report of them.
#pragma once

#include <array>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <lumr/solvers/options.hpp>
#include <lumr/tiles/geometry.hpp>

namespace lumr {

/// The reduction of the residual at which the paper counts iterations, except where it reports errors.
inline constexpr double published_tolerance = 1e-5;

/// One solve by the phantom scheme with upwind convection. The defaults are the paper's standard case.
struct Experiment {
    int problem = 1;  ///< From 1 to 12.
    Counts tiles = 8;
    Counts cells = 16;
    int max_level = 0;  ///< Above 0, the problem's refinement map is used, capped at this level.
    Method method = Method::gropp_keyes;
    InterfaceSolver interface = InterfaceSolver::tangential;
    InteriorSolver interior = InteriorSolver::exact;
    int fill = 0;
    double tolerance = published_tolerance;
    int restart = 0;
    std::optional<double> corner_exponent = {};  ///< Fits this power of r at the re-entrant corner (1, 1).

    /// The name of the built-in problem.
    [[nodiscard]] std::string builtin() const {
        return "gk" + std::to_string(problem) + (max_level > 0 ? "-local" : "");
    }
    bool operator==(const Experiment&) const = default;
};

enum class Quantity { unknowns, iterations, error, seconds };

template <>
struct Names<Quantity> {
    static constexpr std::array all{"unknowns", "iterations", "error", "seconds"};
};

/// The value of a figure whose run did not converge: the paper's dash.
inline constexpr double unconverged = std::numeric_limits<double>::infinity();

/// One entry of a table.
struct Figure {
    std::string row;
    std::string column;
    Quantity quantity;
    Experiment run;
    std::optional<double> published;         ///< None where the paper could not make the run.
    std::optional<Experiment> divisor = {};  ///< Makes the figure a ratio: of `run`'s quantity to this run's.
};

struct PublishedTable {
    std::string title;
    std::string row_heading;
    std::vector<Figure> figures = {};  ///< Row by row.
};

}  // namespace lumr
