// Whether recomputed figures agree with the published ones.
//
// Unknowns must be equal, errors within 1 %, iterations within 2, and a run must fail where the paper's did. Times
// come from another machine, so only their shape counts: a column is scaled by its median ratio to the published one,
// and each time must then be within a factor of 2, as must a ratio of two times.
#pragma once

#include <span>
#include <vector>

#include <lumr/problems/papers/experiment.hpp>

namespace lumr {

enum class Verdict { agrees, differs, unpublished };

template <>
struct Names<Verdict> {
    static constexpr std::array all{"agrees", "differs", "unpublished"};
};

/// One verdict for each figure of a table. `computed` has a value, or `unconverged`, for each.
std::vector<Verdict> judge(std::span<const Figure> figures, std::span<const double> computed);

}  // namespace lumr
