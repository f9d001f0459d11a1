// The names by which errors refer to the parts of a problem.
#pragma once

#include <lumr/tiles/problem.hpp>

namespace lumr {

/// The problem with a label on each coefficient and boundary entry that has none, so that errors can name it.
Problem with_labels(Problem problem);

}  // namespace lumr
