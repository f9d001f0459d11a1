// The report of a compressible flow, as JSON for scripts and as text for people. docs/euler.md lists the keys.
#pragma once

#include <string>
#include <vector>

#include <lumr/problems/euler/continuation.hpp>
#include <lumr/problems/euler/forces.hpp>

namespace lumr {

struct FlowReport {
    std::string name;  ///< A built-in's, or a file's path.
    const SimplexMesh& mesh;
    const euler::FlowEquations& equations;
    const euler::SteadyFlow& flow;
    euler::Order order = euler::Order::second;
    Method method = Method::schwarz;
    int parts = 0;
    euler::ForceCoefficients forces = {};
    double reference_area = 1;
    Seconds seconds = {};
    int threads = 1;
    int ranks = 1;
    double peak_mb = 0;
};

[[nodiscard]] std::string to_json(const FlowReport& report);
/// Without its warnings.
[[nodiscard]] std::string summary(const FlowReport& report);

}  // namespace lumr
