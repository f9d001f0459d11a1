// What all of lumr's use of HDF5 shares, without HDF5's own header.
#pragma once

#include <cstdint>
#include <vector>

#include <lumr/core/error.hpp>

namespace lumr::hdf5 {

/// A call failed, or a dataset is not as asked for. The message leaves the file's name to the caller.
class Failure : public Error {
public:
    using Error::Error;
};

/// The extents of a dataset, slowest first; none for a scalar.
using Shape = std::vector<std::uint64_t>;

}  // namespace lumr::hdf5
