// The attributes of an HDF5 object from another program. One that is absent gives nothing. Needs a `Turn`.
#pragma once

#include <string>
#include <vector>

#include <lumr/io/files/hdf5_calls.hpp>

namespace lumr::hdf5 {

/// Throws `Failure` if the attribute holds anything else, as to ignore it would change the data's meaning.
std::vector<double> numbers_in_attribute(hid_t object, const char* name);

/// Whether the attribute is there and holds reals, as opposed to integers.
bool attribute_holds_reals(hid_t object, const char* name);

/// Of fixed or variable length. Any other type gives nothing.
std::vector<std::string> texts_in_attribute(hid_t object, const char* name);

/// The first of those, or an empty text.
std::string text_in_attribute(hid_t object, const char* name);

/// For each dimension of a dataset, slowest first, the dimension scales that are attached to it.
std::vector<std::vector<Handle>> scales_of(hid_t dataset);

}  // namespace lumr::hdf5
