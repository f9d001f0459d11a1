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

inline Sheet::Row compared_row(const ComparedCase& which, Sheet::Value published, Sheet::Value computed, bool agrees,
                               const char* format = "{}") {
    return {{"paper", which.paper, "paper"},
            {"table", which.table, "table"},
            {"case", which.instance, "case"},
            {"method", which.method, "method"},
            {"published", std::move(published), "published"},
            {"computed", std::move(computed), "computed", format},
            {"agrees", agrees, "agrees"}};
}

using IterationCount = std::optional<std::int64_t>;  ///< Missing if the solve failed.

/// The counts agree if the computed one lies between `least` and `most` times the published one.
inline Sheet::Row count_row(const ComparedCase& which, int published, IterationCount computed, double least,
                            double most) {
    const double ratio = static_cast<double>(computed.value_or(0)) / published;
    return compared_row(which, published, Sheet::maybe(computed), computed && ratio >= least && ratio <= most);
}

/// The iterations that `solve(x, monitor)` takes to reduce the residual by a factor, as the papers count them.
template <class Solve>
IterationCount iterations_to(double reduction, int at_most, std::span<const double> load, const Solve& solve) {
    Monitor monitor(reduction * VectorSpace(load.size()).norm(load), at_most);
    Array x(load.size());
    return solve(x, monitor) == StopReason::tolerance ? IterationCount(monitor.iterations()) : std::nullopt;
}

}  // namespace lumr::cli
