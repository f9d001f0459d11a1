// A matrix on boxes, entry by entry, for the methods that need it so.
#pragma once

#include <vector>

#include <lumr/core/algebra/spread_matrix.hpp>
#include <lumr/interface/boxes/box_matrix.hpp>

namespace lumr::multilevel {

struct NumberedMatrix {
    SpreadMatrix matrix;
    std::vector<std::size_t> positions;  ///< Of this rank's rows, in a vector on the boxes.
};

/// The free unknowns only, box after box. Every rank calls it.
NumberedMatrix entries_of(const BoxMatrix& matrix);

}  // namespace lumr::multilevel
