// Lists of indices.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

namespace lumr {

/// Sorts, and keeps each value once.
template <class T>
void sort_unique(std::vector<T>& values) {
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// `count` numbers from `first` on.
inline std::vector<int> run_of(int first, int count) {
    std::vector<int> numbers(count);
    std::iota(numbers.begin(), numbers.end(), first);
    return numbers;
}

/// The entries of `from` at these indices.
template <class Result = std::vector<double>, class Values, class Index>
Result picked(const Values& from, const std::vector<Index>& indices) {
    Result result(indices.size());
    for (std::size_t k = 0; k < indices.size(); ++k) result[k] = from[indices[k]];
    return result;
}

/// The reverse of `picked`: writes `values` into `to` at these indices.
template <class Index>
void put_back(std::span<const double> values, const std::vector<Index>& indices, std::span<double> to) {
    for (std::size_t k = 0; k < indices.size(); ++k) to[indices[k]] = values[k];
}

}  // namespace lumr
