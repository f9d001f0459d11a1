// Data in memory: a box of cells in any number of dimensions, with one value on each.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace lumr {

struct FieldGrid {
    std::vector<std::vector<double>> edges;  ///< Of the cells along each axis, x first. They ascend.
    std::vector<double> values;              ///< With x fastest. NaN where there are no data.

    [[nodiscard]] std::vector<std::size_t> shape() const;
};

/// Finds the values of a grid, which must outlive it, at many points.
class FieldLookup {
public:
    explicit FieldLookup(const FieldGrid& grid);

    /// None outside the box. A point on an edge, to within rounding, takes the cell after it. If that has no data it
    /// takes any that it touches and that has, so that the boundary of the data can be a boundary of the domain.
    [[nodiscard]] std::optional<double> at(std::span<const double> point) const;

private:
    struct Ruler {
        std::span<const double> edges;
        double slack;  ///< The rounding error of a coordinate.
        double cells_per_length;

        /// The last cell that starts at or before `coordinate`; or else the first.
        [[nodiscard]] std::size_t cell_at(double coordinate) const;
    };

    std::vector<Ruler> rulers_;
    std::span<const double> values_;
};

}  // namespace lumr
