#include <lumr/problems/meshes/simplex_geometry.hpp>

#include <cmath>

namespace lumr {
namespace {

/// The edges from a simplex's first corner. A triangle has the unit vector along z for its third.
struct SimplexEdges {
    std::array<Position, 3> edges = {Position{}, Position{}, Position{0, 0, 1}};

    explicit SimplexEdges(const Simplex& simplex) {
        for (int k = 0; k < simplex.dimension; ++k) {
            for (int axis = 0; axis < max_axes; ++axis)
                edges[k][axis] = simplex.corners[k + 1][axis] - simplex.corners[0][axis];
        }
    }

    /// The cross product of the two edges other than `k`.
    [[nodiscard]] Position normal(int k) const {
        const Position& a = edges[(k + 1) % 3];
        const Position& b = edges[(k + 2) % 3];
        return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    }

    [[nodiscard]] double determinant() const {
        const Position across = normal(0);
        return edges[0][0] * across[0] + edges[0][1] * across[1] + edges[0][2] * across[2];
    }
};

}  // namespace

double Simplex::signed_volume() const {
    return SimplexEdges(*this).determinant() / (dimension == 3 ? 6 : 2);
}

Position Simplex::barycentre() const {
    Position centre{};
    for (int k = 0; k <= dimension; ++k) {
        for (int axis = 0; axis < dimension; ++axis) centre[axis] += corners[k][axis] / (dimension + 1);
    }
    return centre;
}

std::array<Position, 4> Simplex::gradients() const {
    const SimplexEdges edges(*this);
    const double determinant = edges.determinant();
    std::array<Position, 4> result{};
    for (int k = 0; k < dimension; ++k) {
        const Position normal = edges.normal(k);
        for (int axis = 0; axis < dimension; ++axis) {
            result[k + 1][axis] = normal[axis] / determinant;
            result[0][axis] -= result[k + 1][axis];  // The functions add up to 1.
        }
    }
    return result;
}

bool Simplex::is_flat() const {
    // Some thousands of roundings, and far below the thinnest cells of a boundary layer.
    constexpr double least_sine = 1e-12;
    double right_angled = 1;
    for (int k = 1; k <= dimension; ++k) right_angled *= distance_between(corners[0], corners[k]);
    const double determinant = SimplexEdges(*this).determinant();
    return !std::isnormal(determinant) || std::abs(determinant) <= least_sine * right_angled;
}

double Simplex::quality() const {
    double squares = 0;
    for (int k = 1; k <= dimension; ++k) {
        for (int l = 0; l < k; ++l) squares += std::pow(distance_between(corners[k], corners[l]), 2);
    }
    const double volume = std::abs(signed_volume());
    return (dimension == 3 ? 12 * std::cbrt(9 * volume * volume) : 4 * std::sqrt(3.0) * volume) / squares;
}

Simplex simplex_of(const SimplexMesh& mesh, const SimplexMesh::Cell& cell) {
    Simplex simplex{mesh.dimension};
    for (int k = 0; k <= mesh.dimension; ++k) simplex.corners[k] = mesh.points[cell[k]];
    return simplex;
}

double distance_between(const Position& a, const Position& b) {
    double square = 0;
    for (int axis = 0; axis < max_axes; ++axis) square += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    return std::sqrt(square);
}

Position centre_of(const SimplexMesh& mesh, std::span<const int> points) {
    Position centre{};
    for (int axis = 0; axis < mesh.dimension; ++axis) {
        for (const int point : points) centre[axis] += mesh.points[point][axis];
        centre[axis] /= static_cast<double>(points.size());
    }
    return centre;
}

}  // namespace lumr
