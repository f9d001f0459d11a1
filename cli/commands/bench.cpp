#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include <lumr/bench/machine.hpp>
#include <lumr/bench/vector_benchmark.hpp>
#include <lumr/cli/commands.hpp>
#include <lumr/cli/run/console.hpp>
#include <lumr/cli/run/run_files.hpp>
#include <lumr/core/error.hpp>
#include <lumr/core/parallel/parallel.hpp>
#include <lumr/io/pictures/chart.hpp>
#include <lumr/io/reports/table.hpp>

namespace lumr::cli {
namespace {

using bench::Kernel;
using bench::Variant;
using bench::VectorCase;
using bench::VectorResult;
using Results = std::vector<VectorResult>;

constexpr std::array all_kernels{Kernel::stencil, Kernel::factor, Kernel::solve};
constexpr std::array all_variants{Variant::scalar, Variant::within_tile, Variant::lock_step, Variant::lapack};

void check(const BenchArguments& arguments) {
    const auto require = [](bool holds, const char* rule) {
        if (!holds) throw InputError(rule);
    };
    for (const int cells : arguments.cells) require(cells >= 2 && cells <= 64, "--cells must be from 2 to 64");
    require(arguments.tiles >= 1 && arguments.tiles <= 64, "--tiles must be from 1 to 64");
    require(arguments.threads >= 0 && arguments.threads <= 1024, "--threads must be from 0 (all) to 1024");
    require(arguments.seconds >= 0 && arguments.seconds <= 60, "--seconds must be from 0 to 60");
    RunFiles files;
    files.add_output("--csv", arguments.output.csv);
    files.add_picture("--plot", arguments.plot);
}

/// All kernels, sizes and variants, on the instruction set and threads of `machine`.
Results run_panel(const BenchArguments& arguments, const bench::MachineLimits& machine) {
    ProgressLine progress("bench vector");
    constexpr int turns = 3;
    Results results;
    for (const Kernel kernel : all_kernels) {
        for (const int cells : arguments.cells) {
            progress.update(
                fmt::format("{}, {} threads, {} {}", name_of(machine.isa), machine.threads, name_of(kernel), cells));
            // The variants take turns, so that a slow spell of the machine does not fall on one of them alone.
            Results best;
            for (int turn = 0; turn < turns; ++turn) {
                for (std::size_t v = 0; v < all_variants.size(); ++v) {
                    if (kernel == Kernel::stencil && all_variants[v] == Variant::lapack) continue;
                    const VectorCase which{kernel,      cells,           all_variants[v],
                                           machine.isa, machine.threads, arguments.tiles * arguments.tiles};
                    const VectorResult result = bench::run_vector_case(which, arguments.seconds / turns);
                    if (turn == 0) best.push_back(result);
                    if (result.seconds < best[v].seconds) best[v] = result;
                }
            }
            results.insert(results.end(), best.begin(), best.end());
        }
    }
    return results;
}

/// `figure` of one case of a panel; NaN if it has no such case.
double find(const Results& panel, Kernel kernel, int cells, Variant variant, double VectorResult::*figure) {
    const auto found = std::ranges::find_if(panel, [&](const VectorResult& result) {
        return result.kernel == kernel && result.cells == cells && result.variant == variant;
    });
    return found == panel.end() ? NAN : (*found).*figure;
}

std::string panel_text(const BenchArguments& arguments, const bench::MachineLimits& machine, const Results& panel) {
    Table table(
        {{"kernel", Table::Align::left}, {"cells"}, {"scalar"}, {"within-tile"}, {"lock-step"}, {"lapack"}, {"gain"}});
    for (const Kernel kernel : all_kernels) {
        for (const int cells : arguments.cells) {
            const auto gflops = [&](Variant variant) {
                return find(panel, kernel, cells, variant, &VectorResult::gflops);
            };
            std::vector row{std::string(name_of(kernel)), std::to_string(cells)};
            for (const Variant variant : all_variants) {
                const double gbs = find(panel, kernel, cells, variant, &VectorResult::gbs);
                row.push_back(std::isnan(gbs) ? "-" : fmt::format("{:5.1f} |{:5.1f}", gflops(variant), gbs));
            }
            row.push_back(fmt::format(
                "{:.1f}", gflops(Variant::lock_step) / std::fmax(gflops(Variant::scalar), gflops(Variant::lapack))));
            table.add_row(row);
        }
    }
    return fmt::format("{}, {} thread{}: peak {:.0f} GFlop/s; cache {:.0f} GB/s; memory {:.0f} GB/s\n{}\n",
                       name_of(machine.isa), machine.threads, machine.threads == 1 ? "" : "s", machine.peak_gflops,
                       machine.cache_gbs, machine.memory_gbs, table.text());
}

Sheet::Row row_of(const VectorResult& result, const bench::MachineLimits& machine) {
    const auto name = [](auto value) { return std::string(name_of(value)); };
    return {{"kernel", name(result.kernel)},
            {"cells", result.cells},
            {"variant", name(result.variant)},
            {"seconds", result.seconds},
            {"simd", name(result.isa)},
            {"threads", result.threads},
            {"tiles", result.tiles},
            {"gflops", result.gflops},
            {"gbs", result.gbs},
            {"error", result.error},
            {"peak_gflops", machine.peak_gflops},
            {"cache_gbs", machine.cache_gbs},
            {"memory_gbs", machine.memory_gbs}};
}

BarChart chart_of(const BenchArguments& arguments, const Results& panel) {
    BarChart chart{.title = fmt::format("Tile kernels, {}, one thread", name_of(panel[0].isa)),
                   .x_label = "kernel and cells along a tile's side",
                   .y = {"GFlop/s"}};
    for (const Variant variant : all_variants) chart.series.push_back({std::string(name_of(variant))});
    for (const Kernel kernel : all_kernels) {
        for (const int cells : arguments.cells) {
            chart.groups.push_back(fmt::format("{} {}", name_of(kernel), cells));
            for (const Variant variant : all_variants) {
                chart.series[static_cast<int>(variant)].values.push_back(
                    find(panel, kernel, cells, variant, &VectorResult::gflops));
            }
        }
    }
    return chart;
}

}  // namespace

ExitStatus bench_vector(const BenchArguments& arguments) {
    check(arguments);
    std::vector thread_counts{1};
    if (const int all = arguments.threads > 0 ? arguments.threads : thread_count(); all > 1)
        thread_counts.push_back(all);
    auto isas = available_isas();
    std::ranges::reverse(isas);

    Sheet sheet;
    Results headline;
    for (const Isa isa : isas) {
        for (const int threads : thread_counts) {
            const auto machine = bench::measure_machine(isa, threads, arguments.seconds);
            const Results panel = run_panel(arguments, machine);
            arguments.output.show(panel_text(arguments, machine, panel));
            for (const VectorResult& result : panel) sheet.add_row(row_of(result, machine));
            if (headline.empty()) headline = panel;
        }
    }
    arguments.output.show(fmt::format(
        "Entries are GFlop/s | GB/s, on {0} x {0} tiles a thread. The gain is that of lock step over the better of\n"
        "scalar and LAPACK. Every result was checked against the known one.\n",
        arguments.tiles));
    arguments.output.write(sheet);
    if (arguments.plot) save_chart(*arguments.plot, chart_of(arguments, headline));
    return ExitStatus::success;
}

}  // namespace lumr::cli
