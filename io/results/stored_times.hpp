// The times of the states in a result file, and the choice of one.
#pragma once

#include <string_view>
#include <vector>

#include <lumr/io/files/hdf5_file.hpp>
#include <lumr/solvers/report.hpp>

namespace lumr {

inline constexpr auto times_dataset = "tiles/times";

/// None if the result is steady. Throws `InputError` or `hdf5::Failure` if they are not sound.
std::vector<double> read_times(const hdf5::File& file);

/// The position of the time that is nearest to `t`.
std::size_t nearest(const std::vector<double>& times, double t);

/// Throws an `InputError` that names the file and its times, unless `t` is one of them but for rounding.
void require_among(const std::vector<double>& times, double t, std::string_view file);

/// Makes a transient report describe the state at an earlier time. What was not taken then becomes NaN, or goes.
void turn_back(Report& report, double t);

}  // namespace lumr
