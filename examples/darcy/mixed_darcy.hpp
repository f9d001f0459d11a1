// Darcy flow in a box, u = -k grad p and div u = f, by the mixed finite elements of d'Hennezel, CRPC-TR93389 (1993).
// The pressure is constant on a cell. Each component of the velocity is continuous, linear along its own axis and
// quadratic across it. Quadrature at its nodes makes the mass matrix M diagonal, so the velocity can be eliminated:
// B M^-1 B^T p = F - B M^-1 q, and then u = M^-1 (q + B^T p).
#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include <lumr/solvers/local_matrix.hpp>

namespace darcy {

struct DarcyFlow {
    using Position = std::array<double, 3>;
    using Function = std::function<double(Position)>;
    enum class Given { pressure, outflow };
    struct Face {
        Given given = Given::pressure;
        Function value = [](Position) { return 0.0; };
    };

    /// For each axis, the cells' ends, in increasing order.
    std::array<std::vector<double>, 3> planes;
    /// The diagonal of k, taken at the cells' centres.
    std::function<std::array<double, 3>(Position)> permeability = [](Position) { return std::array{1.0, 1.0, 1.0}; };
    Function source = [](Position) { return 0.0; };
    /// Low x, high x, low y and so on. At least one gives the pressure.
    std::array<Face, 6> faces = {};

    /// The planes of the unit cube with so many equal cells along each axis.
    static std::array<std::vector<double>, 3> unit_cube(std::array<int, 3> cells);
};

/// Cells are numbered along x first, then y.
class MixedDarcy {
public:
    using Position = DarcyFlow::Position;
    using Index = std::array<int, 3>;
    struct Velocity {
        int axis = 0;
        Position position = {};
        double value = 0;
    };

    /// Throws `InputError`.
    explicit MixedDarcy(DarcyFlow flow);

    [[nodiscard]] int size() const { return cells_[0] * cells_[1] * cells_[2]; }
    [[nodiscard]] Position centre(int cell) const;
    /// The pressure's matrix, subassembled on boxes that share a layer of cells. One box gives the whole matrix.
    [[nodiscard]] std::vector<lumr::LocalMatrix> local_matrices(Index boxes) const;
    [[nodiscard]] std::vector<double> load() const;
    /// Each component at each of its nodes.
    [[nodiscard]] std::vector<Velocity> velocities(std::span<const double> pressure) const;

private:
    struct Node;
    [[nodiscard]] int number(Index cell) const { return (cell[2] * cells_[1] + cell[1]) * cells_[0] + cell[0]; }
    [[nodiscard]] double width(int axis, int cell) const;
    // A point counts half cells from the low corner: even is on a plane, and odd between two.
    [[nodiscard]] Position position_of(Index point) const;
    [[nodiscard]] Node node_at(int axis, Index point) const;
    void for_each_node(Index first, Index last, const std::function<void(const Node&)>& visit) const;
    [[nodiscard]] Index last_point() const { return {2 * cells_[0], 2 * cells_[1], 2 * cells_[2]}; }
    [[nodiscard]] lumr::LocalMatrix local_matrix(Index first, Index last) const;

    DarcyFlow flow_;
    Index cells_ = {};
    std::vector<std::array<double, 3>> permeability_;
};

}  // namespace darcy
