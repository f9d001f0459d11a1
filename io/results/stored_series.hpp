// The group /report/times of a result file: a transient run's figures at each output time.
#pragma once

#include <cstdint>

#include <lumr/io/files/hdf5_file.hpp>
#include <lumr/solvers/report.hpp>

namespace lumr {

/// Throws `InputError` unless every time has the same probes and outflows.
void write_series(hdf5::File& file, const Evolution& evolution);
/// No less than its data take.
[[nodiscard]] std::uint64_t series_bytes(const Evolution& evolution);

/// Fills in `probes` and `times`. Throws `InputError` or `hdf5::Failure` if the group is not sound.
void read_series(const hdf5::File& file, Evolution& evolution);

}  // namespace lumr
