// Pure Neumann problems: the sources of a floating piece must balance, and its solution gets the mean zero.
#pragma once

#include <string>
#include <vector>

#include <lumr/tiles/grid_function.hpp>
#include <lumr/tiles/model/model.hpp>

namespace lumr {

/// Sources that do not balance drain through the piece's ground, and u there says by how much. A uniform source tells
/// the scale. This needs no left null vector, so it serves any scheme, with convection too. Every rank calls each
/// member.
class Compatibility {
public:
    /// The problem with f = 1 on the floating pieces and no other data.
    static Problem uniform_source(const Model& model);

    /// From the grounded solution of that problem.
    Compatibility(const Model& model, const GridFunction& response);

    /// From the grounded solution of the model's problem, finds the constant on each piece that f must lose to be in
    /// balance. Throws `InputError`, with the size of the imbalance, if discretisation cannot explain it.
    void find_excess(const GridFunction& grounded);
    /// The model's f, less that excess.
    [[nodiscard]] Coefficient balanced_source() const;
    /// The integral of the excess.
    [[nodiscard]] double removed() const;

    void remove_means(GridFunction& u) const;
    [[nodiscard]] std::vector<std::string> notes() const;

private:
    [[nodiscard]] std::vector<double> at_grounds(const GridFunction& u) const;
    [[nodiscard]] std::string name_of_piece(int piece) const;

    const Model& model_;
    std::vector<double> responses_;
    std::vector<double> volumes_;
    std::vector<double> cells_;  ///< Along one axis, if the piece were a cube and as coarse as its coarsest tile.
    std::vector<double> excess_;
};

}  // namespace lumr
