// Solutions in HDF5 files, with their report and the problem they came from. docs/result-format.md has the layout.
// The same file opens in ParaView.
#pragma once

#include <filesystem>
#include <vector>

#include <lumr/io/provenance.hpp>
#include <lumr/solvers/solution.hpp>

namespace lumr {

struct StoredResult {
    Solution solution;
    Provenance problem;
};

/// Throws `ResourceError` if the file cannot be written, and then leaves an existing one as it was. A transient
/// solution is one state; a `Recording` stores them all.
void save(const std::filesystem::path& path, const Solution& solution, const Provenance& problem = {});

/// Throws `ResourceError` if the file cannot be opened, and `InputError` if it is not a sound result file. Of a
/// transient result it gives the last state.
[[nodiscard]] StoredResult load(const std::filesystem::path& path);

/// The state at one of the stored times, to within rounding; otherwise it throws an `InputError` that lists them. The
/// report's t, min, max, integral and outflows are of that time, and only the last has a balance and an error.
[[nodiscard]] StoredResult load(const std::filesystem::path& path, double t);

/// In ascending order; none if the result is steady. Throws as `load` does.
[[nodiscard]] std::vector<double> stored_times(const std::filesystem::path& path);

}  // namespace lumr
