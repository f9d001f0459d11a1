// The points that a boundary condition or a region fixes.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// The boundary's entries on the fixed faces that touch a point, one for each face.
class FixedEntries {
public:
    FixedEntries() = default;
    FixedEntries(const Model& model, const Index& tile, const Index& node);

    [[nodiscard]] bool empty() const { return latest_ < 0; }
    /// It gives the point its value.
    [[nodiscard]] int latest() const { return latest_; }

    /// Calls `visit(entry, share)`. The shares add up to one.
    template <class Visit>
    void for_each_share(const Visit& visit) const {
        if (!empty() && all_.empty()) visit(latest_, 1.0);
        for (const int entry : all_) visit(entry, 1 / static_cast<double>(all_.size()));
    }

private:
    int latest_ = -1;
    std::vector<int> all_;  ///< Empty unless they differ.
};

struct FixedPoint {
    std::size_t index = 0;  ///< In this rank's part of the skeleton, or of a vector on boxes.
    Position at = {};
    FixedEntries entries = {};       ///< Empty if a region holds it:
    std::optional<int> region = {};  ///< that wins over the boundary.
};

/// What the model gives for u there.
double value_of(const Model& model, const FixedPoint& point);
/// The same for many points, of which those with one formula are evaluated at once.
std::vector<double> values_of(const Model& model, std::span<const FixedPoint> points);

}  // namespace lumr
