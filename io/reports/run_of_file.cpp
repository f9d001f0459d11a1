#include <lumr/io/reports/run_of_file.hpp>

namespace lumr {

RunReport report_of(const ProblemFile& file, const Solution& solution) {
    const Tessellation& tessellation = solution.tessellation();
    RunReport run{.problem = file.name,
                  .title = file.title,
                  .dimension = tessellation.dimension(),
                  .tiles = tessellation.tile_counts(),
                  .cells = tessellation.cell_counts(),
                  .solve = solution.report(),
                  .fields = file.fields,
                  .file_warnings = file.warnings};
    for (const Position& probe : file.probe_positions) run.probes.push_back({probe, solution.at(probe)});

    return run;
}

}  // namespace lumr
