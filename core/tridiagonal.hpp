// The matrix of a one-dimensional three-point operator.
#pragma once

#include <vector>

namespace lumr {

/// Row i is `lower[i] x[i-1] + diagonal[i] x[i] + upper[i] x[i+1]`; `lower.front()` and `upper.back()` do not count.
struct Tridiagonal {
    std::vector<double> lower;
    std::vector<double> diagonal;
    std::vector<double> upper;
};

}  // namespace lumr
