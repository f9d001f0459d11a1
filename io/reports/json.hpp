// What all reports in JSON have in common.
#pragma once

#include <nlohmann/json.hpp>

#include <lumr/solvers/report.hpp>

namespace lumr {

inline nlohmann::ordered_json json_of(const Seconds& seconds) {
    return {
        {"assemble", seconds.assemble}, {"setup", seconds.setup}, {"solve", seconds.solve}, {"output", seconds.output}};
}

/// Always valid: NaN and infinity become null, and bytes that are not UTF-8 become U+FFFD.
inline std::string json_text(const nlohmann::ordered_json& json) {
    return json.dump(2, ' ', /*ensure_ascii=*/false, nlohmann::ordered_json::error_handler_t::replace) + '\n';
}

}  // namespace lumr
