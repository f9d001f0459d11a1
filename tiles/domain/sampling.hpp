// Evaluating a problem's coefficients on many points at once.
#pragma once

#include <span>
#include <vector>

#include <lumr/tiles/problem.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// Points as the arrays that coefficients take.
struct Points {
    std::vector<double> x;
    std::vector<double> y;

    void add(Point point) {
        x.push_back(point.x);
        y.push_back(point.y);
    }
    /// Becomes the tensor product of two sets of lines, row by row.
    void assign_grid(std::span<const double> xs, std::span<const double> ys);
    [[nodiscard]] std::size_t size() const { return x.size(); }
};

/// Visits the centres of a grid's cells, some rows at a time.
void for_each_band_of_centres(const TileGrid& grid, const std::function<void(const Points&)>& visit);
/// The same for the points of the closed grid. `first` is where the band starts among them.
void for_each_band_of_points(const TileGrid& grid, const std::function<void(const Points&, std::size_t first)>& visit);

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
