// Evaluating a problem's coefficients on many points at once.
#pragma once

#include <span>
#include <vector>

#include <lumr/tiles/problem.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// Owns the arrays that coefficients take.
struct Points {
    std::array<std::vector<double>, max_axes> along;

    void add(const Position& point, int dimension) {
        for (int axis = 0; axis < dimension; ++axis) along[axis].push_back(point[axis]);
    }
    void add(Point point) { add({point.x, point.y, 0}, 2); }
    /// Becomes the tensor product of these lines, with x fastest.
    void assign_grid(const PointArrays& lines);

    [[nodiscard]] std::size_t size() const { return along[0].size(); }
    [[nodiscard]] Position operator[](std::size_t p) const { return arrays()[p]; }
    [[nodiscard]] PointArrays arrays() const { return {{along[0], along[1], along[2]}}; }
};

/// Visits the centres of a grid's cells in order, some rows at a time.
void for_each_band_of_centres(const UniformGrid& grid, const std::function<void(const Points&)>& visit);
/// The same for the points of the closed grid. `first` is where the band starts among them.
void for_each_band_of_points(const UniformGrid& grid,
                             const std::function<void(const Points&, std::size_t first)>& visit);

/// A few cells from all about the domain, the same on every rank: what a glance at the coefficients should see.
struct SomeCells {
    Points centres;
    Points sizes;
};
SomeCells some_cells(const Tessellation& tessellation);

void sample(const Coefficient& coefficient, const Points& points, std::vector<double>& values);
std::vector<double> sample(const Coefficient& coefficient, const Points& points);

/// Throws `InputError`, naming the point, unless all the values of `k` are positive.
void require_positive(const Coefficient& k, const Points& points, std::span<const double> values);
std::vector<double> sample_positive(const Coefficient& k, const Points& points);

}  // namespace lumr
