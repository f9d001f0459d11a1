// Nested dissection of a block's inner points, worked out once for each shape of block.
#pragma once

#include <vector>

#include <lumr/core/kernels/front_plan.hpp>
#include <lumr/tiles/geometry.hpp>

namespace lumr {

/// A grid line cuts the inner points in two, each half is cut again, and so on. Eliminating from the smallest pieces
/// up takes O(n^3) operations on n x n cells, where a band takes O(n^4).
class Dissection {
public:
    enum class Rim {
        kept,    ///< The last update is the block's Schur complement, by slots.
        ignored  ///< The rim counts as zero; the factors solve for the inner points.
    };

    /// Factors that are not wanted afterwards take turns in one stretch of memory, which stays in the cache.
    enum class Factors { kept, overwritten };

    Dissection(Counts cells, bool symmetric, Rim rim, Factors factors);

    [[nodiscard]] FrontPlan plan() const;
    /// Entries of the workspace for each lane. The factors lie in the first `factor_size()`.
    [[nodiscard]] int workspace_size() const { return workspace_size_; }
    [[nodiscard]] int factor_size() const { return factor_size_; }

private:
    class Builder;

    bool symmetric_;
    std::vector<Front> fronts_;
    std::vector<int> points_;
    std::vector<int> sources_;
    std::vector<Addition> additions_;
    int final_additions_ = 0;
    int factor_size_ = zero_entry + 1;
    int workspace_size_ = 0;
};

}  // namespace lumr
