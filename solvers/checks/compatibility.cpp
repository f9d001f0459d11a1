#include <lumr/solvers/checks/compatibility.hpp>

#include <fmt/format.h>
#include <cmath>
#include <numeric>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/model/conductivity.hpp>
#include <lumr/tiles/model/equation_kind.hpp>
#include <lumr/tiles/model/measures.hpp>

namespace lumr {
namespace {

/// `values[piece]` on the floating pieces, and 0 elsewhere.
Coefficient piecewise_constant(const Model& model, std::vector<double> values) {
    return [&model, values = std::move(values)](double x, double y) {
        const auto tile = model.tessellation.locate({x, y});
        const int piece = tile ? model.floating.piece_of(*tile) : -1;
        return piece < 0 ? 0.0 : values[piece];
    };
}

/// For each piece, `count` sums over the tiles that `u` holds and over the ranks; `add(tile, sums)` gives the terms.
template <class Add>
std::vector<double> sums_by_piece(const Model& model, const GridFunction& u, int count, const Add& add) {
    std::vector<ExactSum> sums(static_cast<std::size_t>(model.floating.count()) * count);
    collectively(model.communicator, [&] {
        for (const TileId tile : u.tiles()) {
            if (const int piece = model.floating.piece_of(tile); piece >= 0) add(tile, &sums[piece * count]);
        }
    });
    return ExactSum::totals(sums, model.communicator);
}

/// For each piece, the integral of the sources and the inflow, and of their magnitudes, by the midpoint rule on cells
/// cut into `parts` each way.
std::vector<double> supply(const Model& model, const GridFunction& u, int parts) {
    return sums_by_piece(model, u, 2, [&](TileId tile, ExactSum* sums) {
        const auto add = [&](double term) {
            sums[0].add(term);
            sums[1].add(std::abs(term));
        };
        const TileGrid grid = model.tessellation.grid(tile);
        const TileGrid fine{grid.low, grid.high, {grid.cells.x * parts, grid.cells.y * parts}};
        for_each_band_of_centres(fine, [&](const Points& centres) {
            for (const double f : sample(model.problem.equation.f, centres)) add(f * fine.hx() * fine.hy());
        });
        model.boundary.for_each_segment(tile, [&](const Segment& segment) {
            for (int part = 0; part < parts; ++part) {
                // k is taken ever nearer to the boundary, so that its share of the error shows too.
                const int s = segment.index * parts + part;
                const double k = conductivity_behind(model.problem.equation.k, fine, segment.side, s);
                const RobinForm form = model.boundary.form(segment, point_on(segment.side, s + 0.5, fine), k);
                add(k * form.c / form.a * spacing_along(segment.side, fine));
            }
        });
    });
}

}  // namespace

Problem Compatibility::uniform_source(const Model& model) {
    Problem problem = without_data(model.problem);
    problem.equation.f = piecewise_constant(model, std::vector(model.floating.count(), 1.0));
    return problem;
}

Compatibility::Compatibility(const Model& model, const GridFunction& response)
    : model_(model), responses_(at_grounds(response)), areas_(responses_.size()), cells_(responses_.size()) {
    std::vector<double> largest_cell(areas_.size());
    for (const TileId tile : model.tessellation.tiles()) {
        const int piece = model.floating.piece_of(tile);
        if (piece < 0) continue;
        const TileGrid grid = model.tessellation.grid(tile);
        areas_[piece] += (grid.high.x - grid.low.x) * (grid.high.y - grid.low.y);
        largest_cell[piece] = std::max(largest_cell[piece], grid.hx() * grid.hy());
        cells_[piece] = areas_[piece] / largest_cell[piece];
    }
}

std::vector<double> Compatibility::at_grounds(const GridFunction& u) const {
    return sums_by_piece(model_, u, 1, [&](TileId tile, ExactSum* sum) {
        if (model_.floating.is_grounded(tile))
            sum->add(u.values(tile)[index_in(u.tessellation().grid(tile).cells, FloatingPieces::ground_node)]);
    });
}

std::string Compatibility::name_of_piece(int piece) const {
    const Point corner = model_.tessellation.grid(model_.floating.grounded_tile(piece)).low;
    return fmt::format("the piece of the domain at ({:.6g}, {:.6g})", corner.x, corner.y);
}

void Compatibility::find_excess(const GridFunction& grounded) {
    excess_ = at_grounds(grounded);
    const auto coarse = supply(model_, grounded, 1);
    std::vector<double> finer;
    std::vector<double> finest;
    for (int piece = 0; piece < model_.floating.count(); ++piece) {
        excess_[piece] /= responses_[piece];
        const double magnitude = coarse[2 * piece + 1];
        double imbalance = excess_[piece] * areas_[piece];
        // Smooth data leave a mismatch of second order. With convection only its order, the first, can be judged.
        double allowed = magnitude * (0.1 / cells_[piece] + 1e-6);
        if (has_convection(model_.problem.equation)) {
            allowed = magnitude / std::sqrt(cells_[piece]);
        } else if (std::abs(imbalance) > allowed) {
            // Finer rules tell the true imbalance from the error of a rough source.
            if (finer.empty()) {
                finer = supply(model_, grounded, 2);
                finest = supply(model_, grounded, 5);
            }
            imbalance = finest[2 * piece];
            allowed += 2 * (std::abs(coarse[2 * piece] - imbalance) + std::abs(finer[2 * piece] - imbalance));
        }
        if (std::abs(imbalance) <= allowed) continue;
        throw InputError(fmt::format(
            "there is no steady solution on {}: all its conditions give fluxes, and the sources and inflow add up to "
            "{:.6g}, not 0 ({:.3g} % of their size); balance them, or give a `value` or `transfer` condition somewhere",
            name_of_piece(piece), imbalance, 100 * std::abs(imbalance) / magnitude));
    }
}

Coefficient Compatibility::balanced_source() const {
    const Coefficient balanced = [f = model_.problem.equation.f, excess = piecewise_constant(model_, excess_)](
                                     Coefficient::Coordinates x, Coefficient::Coordinates y,
                                     Coefficient::Values values) {
        std::vector<double> less(values.size());
        excess.evaluate(x, y, less);
        f.evaluate(x, y, values);
        for (std::size_t p = 0; p < values.size(); ++p) values[p] -= less[p];
    };
    return balanced.labelled(model_.problem.equation.f.label());
}

double Compatibility::removed() const {
    return std::inner_product(excess_.begin(), excess_.end(), areas_.begin(), 0.0);
}

void Compatibility::remove_means(GridFunction& u) const {
    const auto integrals = sums_by_piece(model_, u, 1, [&](TileId tile, ExactSum* sum) {
        sum->add(summarise_tile(u.tessellation().grid(tile), u.values(tile)).integral);
    });
    for (const TileId tile : u.tiles()) {
        const int piece = model_.floating.piece_of(tile);
        if (piece < 0) continue;
        for (double& value : u.values(tile)) value -= integrals[piece] / areas_[piece];
    }
}

std::vector<std::string> Compatibility::notes() const {
    std::vector<std::string> notes;
    for (int piece = 0; piece < model_.floating.count(); ++piece) {
        notes.push_back(
            fmt::format("only fluxes are given on {} (a pure Neumann problem), so this is the solution of zero mean; a "
                        "mismatch of {:.3g} was removed from its sources",
                        name_of_piece(piece), excess_[piece] * areas_[piece]));
    }
    return notes;
}

}  // namespace lumr
