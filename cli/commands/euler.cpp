// lumr euler: a steady compressible flow, its forces, its result file and its picture.
#include <fmt/format.h>
#include <algorithm>
#include <filesystem>

#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/flow_options.hpp>
#include <lumr/cli/run/ranks.hpp>
#include <lumr/cli/run/run_files.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/support/lists.hpp>
#include <lumr/core/support/memory.hpp>
#include <lumr/core/support/require_within.hpp>
#include <lumr/core/support/stopwatch.hpp>
#include <lumr/io/files/words.hpp>
#include <lumr/io/meshes/mesh_result.hpp>
#include <lumr/io/meshes/su2_file.hpp>
#include <lumr/io/pictures/flow_picture.hpp>
#include <lumr/io/reports/flow_report.hpp>
#include <lumr/problems/euler/point_order.hpp>
#include <lumr/problems/meshes/builtin_meshes.hpp>
#include <lumr/solvers/methods/method_table.hpp>

namespace lumr::cli {
namespace {

using Typed = std::optional<std::string>;

double real_or(double otherwise, std::string_view flag, const Typed& text) {
    if (!text) return otherwise;
    if (const auto number = parse_number<double>(*text)) return *number;
    throw InputError(fmt::format("{}: '{}' is not a number", flag, *text));
}

double positive_or(double otherwise, std::string_view flag, const Typed& text) {
    const double number = real_or(otherwise, flag, text);
    if (number <= 0) throw InputError(fmt::format("{} must be positive, not {}", flag, number));
    return number;
}

int whole_or(int otherwise, std::string_view flag, const Typed& text, int least, int most) {
    if (!text) return otherwise;
    const auto number = parse_number<int>(*text);
    if (!number) throw InputError(fmt::format("{}: '{}' is not a whole number of at most nine digits", flag, *text));
    require_within(flag, *number, least, most);
    return *number;
}

bool is_builtin_mesh(const std::string& name) {
    return name == "naca" || name == "ramp" || name == "wing";
}

SimplexMesh open_mesh(const EulerArguments& arguments) {
    const std::string& name = arguments.mesh;
    if (arguments.dimension && name != "ramp")
        throw InputError("--dimension is for the ramp; other meshes have their own");
    if (arguments.fineness && !is_builtin_mesh(name)) throw InputError("--fineness is for the built-in meshes");
    const int fineness = whole_or(4, "--fineness", arguments.fineness, 1, 16);
    if (name == "naca") return naca_mesh(fineness);
    if (name == "ramp") return ramp_mesh(whole_or(2, "--dimension", arguments.dimension, 2, 3), fineness);
    if (name == "wing") return wing_mesh(fineness);
    std::error_code ignored;
    if (name.find_first_of("./") == std::string::npos && !std::filesystem::exists(name, ignored))
        throw InputError(fmt::format("'{}' is no file, and none of the built-in meshes naca, ramp and wing", name));
    return read_su2(name);
}

euler::FreeStream free_stream_of(const EulerArguments& arguments, int usual_up) {
    if (arguments.up && arguments.up != "y" && arguments.up != "z")
        throw InputError(fmt::format("--up: '{}' is neither y nor z", *arguments.up));
    return {.mach = positive_or(arguments.mesh == "ramp" ? 2 : 0.8, "--mach", arguments.mach),
            .alpha = real_or(0, "--alpha", arguments.alpha),
            .up = arguments.up ? (arguments.up == "y" ? 1 : 2) : usual_up};
}

euler::Continuation continuation_of(const EulerArguments& arguments) {
    euler::Continuation continuation;
    if (whole_or(2, "--order", arguments.order, 1, 2) == 1) continuation.order = euler::Order::first;
    continuation.reduction = positive_or(continuation.reduction, "--reduction", arguments.reduction);
    if (continuation.reduction >= 1) throw InputError("--reduction must be below 1, as 1e-6 is");
    continuation.max_steps = whole_or(continuation.max_steps, "--max-steps", arguments.max_steps, 0, 1'000'000);
    continuation.max_cfl = positive_or(continuation.max_cfl, "--max-cfl", arguments.max_cfl);
    return continuation;
}

/// The default must not depend on the ranks, or the iterations would.
int parts_for(const SimplexMesh& mesh, const Options& options) {
    if (!method_row(options).takes("parts")) return 1;
    constexpr int points_in_each = 2500;
    const int asked = options.subdomains.parts;
    return asked > 0 ? asked : std::max(4, static_cast<int>(mesh.points.size()) / points_in_each);
}

/// `gas` is in the order of the report's mesh.
void write_flow_files(const EulerArguments& arguments, const FlowReport& report, const std::vector<euler::Gas>& gas) {
    const euler::FreeStream& stream = report.equations.stream();
    PointData density{"density", 1, {}};
    PointData velocity{"velocity", 3, {}};
    PointData pressure{"pressure", 1, {}};
    PointData mach{"mach", 1, {}};
    PointData coefficient{"pressure_coefficient", 1, {}};
    for (const euler::Gas& here : gas) {
        density.values.push_back(here.density);
        velocity.values.insert(velocity.values.end(), here.velocity.begin(), here.velocity.end());
        pressure.values.push_back(here.pressure);
        mach.values.push_back(here.mach());
        coefficient.values.push_back(stream.pressure_coefficient(here.pressure));
    }
    if (arguments.output)
        save_mesh_result(*arguments.output, report.mesh, {density, velocity, pressure, mach, coefficient});
    if (!arguments.plot) return;
    std::vector<std::string> walls;
    for (std::size_t k = 0; k < report.mesh.markers.size(); ++k) {
        if (report.equations.kinds()[k] == euler::BoundaryKind::wall) walls.push_back(report.mesh.markers[k].name);
    }
    const std::string title =
        fmt::format("{}{}: Mach {}, {}°", report.flow.converged() ? "" : "(not converged) ",
                    std::filesystem::path(report.name).filename().string(), stream.mach, stream.alpha);
    plot_flow(*arguments.plot, report.mesh, mach.values, coefficient.values, walls, title, stream.up);
}

std::string_view remedy_for(euler::FlowStop reason) {
    if (reason == euler::FlowStop::linear_solver)
        return "the linear systems could not be solved; raise --max-iterations, or try another --method";
    if (reason == euler::FlowStop::vacuum) return "the density or the pressure collapses; try --order 1";
    return "raise --max-steps, or lower --max-cfl or --order; the flow may have no steady state";
}

void print_flow_findings(const std::string& name, const euler::SteadyFlow& flow) {
    for (const std::string& warning : flow.warnings) print_warning(fmt::format("{}: {}", name, warning));
    if (flow.converged()) return;
    print_error(fmt::format("{} did not converge ({}): the density's residual is {:.2e} at step {}; {}", name,
                            name_of(flow.reason), flow.residual, flow.steps.size(), remedy_for(flow.reason)));
}

}  // namespace

ExitStatus euler_flow(const EulerArguments& arguments) {
    Stopwatch stopwatch;
    euler::Continuation continuation = continuation_of(arguments);
    RunFiles files;
    if (!is_builtin_mesh(arguments.mesh)) files.add_input(arguments.mesh);
    files.add_output("-o", arguments.output);
    files.add_picture("--plot", arguments.plot);

    SimplexMesh mesh;
    collectively(world(), [&] { mesh = open_mesh(arguments); });
    const auto kinds = euler::boundary_kinds(mesh, {arguments.walls, arguments.open});
    const euler::FreeStream stream = free_stream_of(arguments, euler::upward_axis(mesh, kinds));
    const euler::OrderedMesh ordered = euler::with_banded_points(mesh);
    const euler::FlowEquations equations(ordered.mesh, stream, kinds);
    const double area = positive_or(euler::unit_chord_area(equations), "--area", arguments.area);

    auto overrides = arguments.flags.overrides();
    if (arguments.parts) overrides.push_back({"solver.parts", *arguments.parts, "--parts"});
    const Options options = flow_options(overrides, static_cast<double>(mesh.points.size()) * equations.components());
    const euler::FlowPartition partition(equations.dual(), parts_for(mesh, options), world());

    euler::SteadyFlow flow = [&] {
        ProgressLine line(arguments.mesh);
        int steps = 0;
        continuation.observer = [&](const euler::FlowStep& step, auto /*start*/) {
            line.update(fmt::format("step {}, CFL {:.0f}, residual {:.1e}", ++steps, step.cfl, step.residual));
        };
        return euler::steady_flow(equations, partition, options, continuation);
    }();
    if (partition.count() < world().size())
        flow.warnings.push_back(fmt::format("only {} of the ranks had a subdomain; raise --parts", partition.count()));
    print_flow_findings(arguments.mesh, flow);

    FlowReport report{.name = arguments.mesh,
                      .mesh = mesh,
                      .equations = equations,
                      .flow = flow,
                      .order = continuation.order,
                      .method = options.method,
                      .parts = partition.count(),
                      .forces = euler::force_coefficients(equations, flow.gas, area),
                      .reference_area = area,
                      .seconds = flow.seconds,
                      .threads = options.threads,
                      .ranks = world().size()};
    on_first_rank(
        [&] { write_flow_files(arguments, report, picked<std::vector<euler::Gas>>(flow.gas, ordered.new_number)); });
    report.peak_mb = max_over_ranks(world(), peak_resident_bytes()) / (1 << 20);
    report.seconds.output = stopwatch.lap() - flow.seconds.assemble - flow.seconds.setup - flow.seconds.solve;
    print_result(arguments.json ? to_json(report) : summary(report));
    return flow.converged() ? ExitStatus::success : ExitStatus::not_converged;
}

}  // namespace lumr::cli
