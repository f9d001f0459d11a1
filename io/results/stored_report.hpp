// The group /report of a result file.
#pragma once

#include <lumr/io/files/hdf5_file.hpp>
#include <lumr/solvers/report.hpp>

namespace lumr {

void write_report(hdf5::File& file, const Report& report);

/// Throws `InputError` or `hdf5::Failure` if it is not sound.
Report read_report(const hdf5::File& file);

}  // namespace lumr
