// A dataset of an HDF5 or NetCDF-4 file, with what the NetCDF and CF conventions let it say of itself: which values are
// missing, how they are packed, and the coordinates of its dimensions.
#pragma once

#include <lumr/io/arrays/field_source.hpp>
#include <lumr/io/arrays/stored_array.hpp>

namespace lumr {

/// Throws an `InputError` that gives the file's name; without a `dataset`, one that lists those of the file.
[[nodiscard]] StoredArray read_hdf5_array(const FieldSource& source);

}  // namespace lumr
