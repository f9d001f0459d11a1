// A published iteration count beside a recomputed one.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include <lumr/io/sheet.hpp>

namespace lumr::cli {

struct PublishedCount {
    std::string paper;
    std::string table;
    std::string instance;
    std::string method;
    int count = 0;
    double least = 0;  ///< The multiples of the count between which another agrees with it.
    double most = 0;
};

/// `computed` is missing if the solve failed.
inline Sheet::Row count_row(const PublishedCount& published, std::optional<std::int64_t> computed) {
    const double ratio = static_cast<double>(computed.value_or(0)) / published.count;
    return {{"paper", published.paper, "paper"},
            {"table", published.table, "table"},
            {"case", published.instance, "case"},
            {"method", published.method, "method"},
            {"published", std::int64_t{published.count}, "published"},
            {"computed", Sheet::maybe(computed), "computed"},
            {"agrees", computed && ratio >= published.least && ratio <= published.most, "agrees"}};
}

}  // namespace lumr::cli
