// What a program hands to a problem file from its own memory.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include <lumr/tiles/coefficient.hpp>

namespace lumr {

/// Values on the cells of a box, with x fastest and every axis ascending.
struct SuppliedArray {
    std::vector<std::size_t> shape;  ///< x first.
    std::vector<double> values;
};

/// In the file, each is named by its key in quotes. Choose keys that are neither formulas nor paths, such as "<k>".
struct Supplied {
    /// Each may stand for a formula; and, if it reads neither t nor u, for the `file` of a field.
    std::map<std::string, Coefficient> coefficients = {};
    /// Each may stand for the `file` of a field.
    std::map<std::string, std::shared_ptr<const SuppliedArray>> arrays = {};
};

}  // namespace lumr
