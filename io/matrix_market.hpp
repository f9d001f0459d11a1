// Matrix Market files: coordinate and array; real and integer; general, symmetric and skew-symmetric.
// Whatever is wrong throws an `InputError` with the cause and the line. Nothing is allocated on a header's word.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lumr/core/sparse_matrix.hpp>

namespace lumr {

/// A square matrix; repeated entries add up. `name` stands for the file in messages.
SparseMatrix parse_matrix(std::string_view bytes, const std::string& name);
SparseMatrix read_matrix(const std::filesystem::path& path);

/// One column or one row of `size` numbers.
std::vector<double> parse_vector(std::string_view bytes, const std::string& name, int size);
std::vector<double> read_vector(const std::filesystem::path& path, int size);

/// As an array that reads back to the last bit. The file appears whole or not at all.
void write_vector(const std::filesystem::path& path, std::span<const double> values);

}  // namespace lumr
