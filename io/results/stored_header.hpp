// What a result file says before any value: its format, and the groups /problem and /tessellation. Reading throws
// `InputError` or `hdf5::Failure` if they are not sound.
#pragma once

#include <cstdint>

#include <lumr/io/files/hdf5_file.hpp>
#include <lumr/io/provenance.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// Whether a result has times.
enum class Course { steady, transient };

/// In the oldest version of the format that can hold the result.
void write_header(hdf5::File& file, const Tessellation& tessellation, const Provenance& problem, Course course);
/// No less than its data take.
[[nodiscard]] std::uint64_t header_bytes(const Tessellation& tessellation, const Provenance& problem);

int read_version(const hdf5::File& file);
Provenance read_provenance(const hdf5::File& file);
Tessellation read_tessellation(const hdf5::File& file, int version);

}  // namespace lumr
