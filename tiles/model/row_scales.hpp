// How large the rows of a discretised equation are.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include <lumr/core/parallel/collectives.hpp>

namespace lumr {

struct RowScales {
    /// The diagonal of a row in the material that conducts worst, however thin a layer that is.
    double weakest = std::numeric_limits<double>::infinity();
    double strongest = 0;
    /// Whether neither c nor a transfer coefficient is negative anywhere.
    bool definite = true;
    /// The cells whose k differs tenfold from that of the next along two axes.
    std::int64_t sharp_corners = 0;

    void include(const RowScales& other) {
        weakest = std::min(weakest, other.weakest);
        strongest = std::max(strongest, other.strongest);
        definite = definite && other.definite;
        sharp_corners += other.sharp_corners;
    }
    [[nodiscard]] RowScales over_ranks(const Communicator& ranks) const {
        return {-max_over_ranks(ranks, -weakest), max_over_ranks(ranks, strongest),
                sum_over_ranks(ranks, definite ? 0 : 1) == 0, sum_over_ranks(ranks, sharp_corners)};
    }
};

}  // namespace lumr
