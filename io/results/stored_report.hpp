// The group /report of a result file.
#pragma once

#include <cstdint>

#include <lumr/io/files/hdf5_file.hpp>
#include <lumr/solvers/report.hpp>

namespace lumr {

void write_report(hdf5::File& file, const Report& report);
/// No less than its lists take.
[[nodiscard]] std::uint64_t report_bytes(const Report& report);

/// Throws `InputError` or `hdf5::Failure` if it is not sound.
Report read_report(const hdf5::File& file);

}  // namespace lumr
