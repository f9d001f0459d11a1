#include <lumr/io/result_file.hpp>

#include <fmt/format.h>
#include <algorithm>

#include <lumr/core/error.hpp>
#include <lumr/io/files/hdf5_file.hpp>
#include <lumr/io/files/text_file.hpp>
#include <lumr/io/results/result_writer.hpp>
#include <lumr/io/results/stored_header.hpp>
#include <lumr/io/results/stored_report.hpp>
#include <lumr/io/results/stored_tiles.hpp>
#include <lumr/io/results/stored_times.hpp>

namespace lumr {
namespace {

using hdf5::File;

/// Gives `read` the open file and its format version, and names the file in whatever goes wrong.
template <class Read>
auto read_result(const std::filesystem::path& path, Read read) {
    require_readable(path);
    try {
        if (!std::filesystem::is_regular_file(path)) throw InputError("it is not an ordinary file");
        const File file(path, File::Mode::read);
        return read(file, read_version(file));
    } catch (const Error& error) {
        throw InputError(fmt::format("{} is not a usable result file: {}", path.string(), error.what()));
    }
}

/// At the stored time that is nearest to `t`, or else the last.
StoredResult load_state(const std::filesystem::path& path, std::optional<double> t) {
    return read_result(path, [t](const File& file, int version) -> StoredResult {
        Report report = read_report(file);
        const std::vector<double> times = read_times(file);
        const std::size_t count = std::max<std::size_t>(times.size(), 1);
        const std::size_t state = t ? nearest(times, *t) : count - 1;
        GridFunction u = read_tiles(file, read_tessellation(file, version), {state, count}, report.converged());
        if (state + 1 < count) turn_back(report, times[state]);
        return {Solution(std::move(u), std::move(report)), read_provenance(file)};
    });
}

}  // namespace

void save(const std::filesystem::path& path, const Solution& solution, const Provenance& problem) {
    const auto& evolution = solution.report().evolution;
    ResultWriter writer(path, solution.tessellation(), problem, solution.communicator(),
                        evolution ? Course::transient : Course::steady);
    writer.add(solution, evolution ? std::optional(evolution->t) : std::nullopt);
    writer.finish(solution.report());
}

StoredResult load(const std::filesystem::path& path) {
    return load_state(path, std::nullopt);
}

StoredResult load(const std::filesystem::path& path, double t) {
    require_among(stored_times(path), t, path.string());
    return load_state(path, t);
}

std::vector<double> stored_times(const std::filesystem::path& path) {
    return read_result(path, [](const File& file, int /*version*/) { return read_times(file); });
}

}  // namespace lumr
