// A transient run's result file, which takes each output time as it comes and keeps none in memory:
//
//     Recording recording("run.hdf", tessellation);
//     options.on_output = [&](double t, const GridFunction& u) { recording.add(t, u); };
//     recording.finish(Solver(tessellation, problem, options).try_solve());
//
// `load` reads any of its times, and ParaView plays them.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>

#include <lumr/io/provenance.hpp>
#include <lumr/solvers/solution.hpp>

namespace lumr {

class ResultWriter;

/// Every rank makes every call. Each throws `ResourceError` if the file cannot be written. Without a `finish` that
/// succeeds nothing is left behind, and an existing file stays as it was.
class Recording {
public:
    /// The communicator is that of the solve's options.
    Recording(const std::filesystem::path& path, const Tessellation& tessellation, const Provenance& problem = {},
              const Communicator& communicator = {});
    Recording(Recording&&) noexcept;
    Recording& operator=(Recording&&) noexcept;
    ~Recording();

    /// Claims the disk space for so many times in all, so that a run that would not fit fails before it starts.
    void reserve(std::size_t times);
    /// Throws `InputError` unless `t` is later than the last, and u is on the recording's tessellation.
    void add(double t, const GridFunction& u);
    /// Stores the report, and the solution too if the run stopped after the last time added. Puts the file in place.
    void finish(const Solution& solution);

private:
    [[nodiscard]] ResultWriter& writer() const;

    std::unique_ptr<ResultWriter> writer_;
};

}  // namespace lumr
