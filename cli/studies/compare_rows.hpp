// A published figure beside a recomputed one.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include <lumr/core/algebra/vector_space.hpp>
#include <lumr/io/reports/sheet.hpp>
#include <lumr/solvers/krylov/monitor.hpp>

namespace lumr::cli {

/// Which figure a row is about.
struct ComparedCase {
    std::string paper;
    std::string table;
    std::string instance;
    std::string method;
};

/// A count agrees if it is within this factor of the published one, either way. No paper gives its load or its
/// ordering, and those alone move a count by 15 to 20 %.
inline constexpr double agreeing_factor = 1.25;

struct Comparison {
    Sheet::Value published;
    Sheet::Value computed;
    Sheet::Value ratio;
    std::string verdict;
    bool agrees = false;
    const char* format = "{}";  ///< Of the computed figure.
};

inline Sheet::Row compared_row(const ComparedCase& which, const Comparison& found) {
    return {{"paper", which.paper, "paper"},
            {"table", which.table, "table"},
            {"case", which.instance, "case"},
            {"method", which.method, "method"},
            {"published", found.published, "published"},
            {"computed", found.computed, "computed", found.format},
            {"agrees", found.agrees},
            {"ratio", found.ratio, "ratio", "{:.2f}"},
            {"verdict", found.verdict, "verdict"}};
}

using IterationCount = std::optional<std::int64_t>;  ///< Missing if the solve failed.

inline Sheet::Row count_row(const ComparedCase& which, int published, IterationCount computed) {
    if (!computed) return compared_row(which, {published, nullptr, nullptr, "failed"});
    const double ratio = static_cast<double>(*computed) / published;
    const std::string verdict = ratio > agreeing_factor ? "more" : ratio * agreeing_factor < 1 ? "fewer" : "agrees";
    return compared_row(which, {published, *computed, ratio, verdict, verdict == "agrees"});
}

/// The iterations that `solve(x, monitor)` takes to reduce the residual by a factor, as the papers count them.
template <class Solve>
IterationCount iterations_to(double reduction, int at_most, std::span<const double> load, const Solve& solve) {
    Monitor monitor(reduction * VectorSpace(load.size()).norm(load), at_most);
    Array x(load.size());
    return solve(x, monitor) == StopReason::tolerance ? IterationCount(monitor.iterations()) : std::nullopt;
}

}  // namespace lumr::cli
