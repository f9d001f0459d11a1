#include <lumr/solvers/checks/compatibility.hpp>

#include <fmt/format.h>
#include <cmath>
#include <numeric>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/core/parallel/exact_sum.hpp>
#include <lumr/tiles/conservative/boundary_shares.hpp>
#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/domain/measures.hpp>
#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/model/equation_kind.hpp>

namespace lumr {
namespace {

/// `values[piece]` on the floating pieces, and 0 elsewhere.
Coefficient piecewise_constant(const Model& model, std::vector<double> values) {
    const auto is_afloat = [&](const Index& tile) { return model.floating.piece_of(tile) == 0; };
    if (std::ranges::all_of(model.tessellation.places(), is_afloat)) return values.front();
    return Coefficient::in_any_dimension([&model, values](const PointArrays& points, Coefficient::Values found) {
        for (std::size_t p = 0; p < found.size(); ++p) {
            const auto tile = model.tessellation.place_at(points[p]);
            const int piece = tile ? model.floating.piece_of(*tile) : -1;
            found[p] = piece < 0 ? 0.0 : values[piece];
        }
    });
}

/// For each piece, `count` sums over the tiles that `u` holds and over the ranks; `add(tile, sums)` gives the terms.
template <class Add>
std::vector<double> sums_by_piece(const Model& model, const GridFunction& u, int count, const Add& add) {
    std::vector<ExactSum> sums(static_cast<std::size_t>(model.floating.count()) * count);
    collectively(model.communicator, [&] {
        for (const Index& tile : u.places()) {
            if (const int piece = model.floating.piece_of(tile); piece >= 0) add(tile, &sums[piece * count]);
        }
    });
    return ExactSum::totals(sums, model.communicator);
}

/// The integrals of the sources and the inflow, and of their magnitudes; and how far the first may be off by what was
/// integrated within cut cells and faces.
enum Supply { net, gross, doubt, supply_sums };

void add_sampled(double amount, ExactSum* sums) {
    sums[net].add(amount);
    sums[gross].add(std::abs(amount));
}

void add_integrated(double amount, ExactSum* sums) {
    add_sampled(amount, sums);
    sums[doubt].add(0.01 * std::abs(amount));
}

void add_sources(const Model& model, const UniformGrid& fine, ExactSum* sums) {
    const features::Subject f = model.subjects.f().weighted(model.geometry());
    const features::Patch patch(model.tessellation, fine);
    const std::vector<Index> cut = model.subjects.search().integrates ? f.cut_cells(patch) : std::vector<Index>();
    for (const Index& cell : cut) add_integrated(f.mean(patch.cell(cell)).values[0] * fine.cell_volume(), sums);
    auto next_cut = cut.begin();
    std::ptrdiff_t number = 0;
    for_each_band_of_centres(fine, [&](const Points& centres) {
        double sum = 0;
        double magnitudes = 0;
        const std::vector<double> values = sample(f.values(), centres);
        for (std::size_t p = 0; p < values.size(); ++p) {
            const double radius = centres.along[0][p];
            const double half = fine.spacing(0) / 2;
            const double value = values[p] * mean_girth(model.geometry(), radius - half, radius + half);
            if (next_cut != cut.end() && patch.cells().index_of(*next_cut) == number) {
                ++next_cut;
            } else {
                sum += value;
                magnitudes += std::abs(value);
            }
            ++number;
        }
        sums[net].add(sum * fine.cell_volume());
        sums[gross].add(magnitudes * fine.cell_volume());
    });
}

void add_inflow(const Model& model, const Face& face, const FaceShape& shape, const UniformGrid& fine, int parts,
                ExactSum* sums) {
    if (!model.boundary.cuts_on(face).empty()) {
        for (const BoundaryShare& share : all_shares(model, face, shape)) add_integrated(share.load, sums);
        return;
    }
    const Boundary::Rule rule = model.boundary.rule_on(face);
    if (!has_shares(model.boundary, rule)) return;
    Extent within{shape.node(0), shape.node(shape.corners() - 1)};
    for (int axis = 0; axis < max_axes; ++axis) {
        within.low[axis] *= parts;
        within.high[axis] *= parts;
    }
    for_each_point(faces_on(face.side, within), [&](const Index& at) {
        const FaceShape part(fine, face.side, at);
        const double k = conductivity_behind(model, part);
        const RobinForm form = model.boundary.form(rule, part.middle(), k);
        add_sampled(k * form.c / form.a * part.area() * girth_at(model.geometry(), part.middle()[0]), sums);
    });
}

/// The `Supply` of each piece, by the midpoint rule on cells cut into `parts` each way.
std::vector<double> supply(const Model& model, const GridFunction& u, int parts) {
    return sums_by_piece(model, u, supply_sums, [&](const Index& tile, ExactSum* sums) {
        UniformGrid fine = model.tessellation.grid_at(tile);
        for (std::int64_t& cells : fine.cells) cells *= parts;
        add_sources(model, fine, sums);
        model.boundary.for_each_face(
            tile, [&](const Face& face, const FaceShape& shape) { add_inflow(model, face, shape, fine, parts, sums); });
        for (const PointSource& source : model.problem.sources) {
            if (model.tessellation.place_at(source.at) == tile)
                add_sampled(source.rate.at(source.at, model.dimension()), sums);
        }
    });
}

}  // namespace

Problem Compatibility::uniform_source(const Model& model) {
    Problem problem = without_data(model.problem);
    problem.equation.f = piecewise_constant(model, std::vector(model.floating.count(), 1.0));
    return problem;
}

Compatibility::Compatibility(const Model& model, const GridFunction& response)
    : model_(model), responses_(at_grounds(response)), volumes_(responses_.size()), cells_(responses_.size()) {
    std::vector<double> largest_cell(volumes_.size());
    for (const Index& tile : model.tessellation.places()) {
        const int piece = model.floating.piece_of(tile);
        if (piece < 0) continue;
        const UniformGrid grid = model.tessellation.grid_at(tile);
        const double mean_cell = grid.cell_volume() * mean_girth(model.geometry(), grid.low[0], grid.high[0]);
        volumes_[piece] += mean_cell * nodes_of(grid).cell_count();
        largest_cell[piece] = std::max(largest_cell[piece], mean_cell);
        cells_[piece] = std::pow(volumes_[piece] / largest_cell[piece], 1.0 / model.dimension());
    }
}

std::vector<double> Compatibility::at_grounds(const GridFunction& u) const {
    return sums_by_piece(model_, u, 1, [&](const Index& tile, ExactSum* sum) {
        if (model_.floating.is_grounded(tile))
            sum->add(u.values_at(tile)[u.tessellation().grid_at(tile).index_of(model_.floating.ground_node())]);
    });
}

std::string Compatibility::name_of_piece(int piece) const {
    const Position corner = model_.tessellation.grid_at(model_.floating.grounded_tile(piece)).low;
    return fmt::format("the piece of the domain at {}", in_words(corner, model_.dimension(), 6));
}

void Compatibility::find_excess(const GridFunction& grounded) {
    excess_ = at_grounds(grounded);
    const auto coarse = supply(model_, grounded, 1);
    std::vector<double> finer;
    std::vector<double> finest;
    for (int piece = 0; piece < model_.floating.count(); ++piece) {
        excess_[piece] /= responses_[piece];
        const int first = supply_sums * piece;
        const double magnitude = coarse[first + gross];
        double imbalance = excess_[piece] * volumes_[piece];
        // Smooth data leave a mismatch of second order. With convection only its order, the first, can be judged.
        double allowed = magnitude * (0.1 / (cells_[piece] * cells_[piece]) + 1e-6) + coarse[first + doubt];
        if (has_convection(model_.problem.equation)) {
            allowed = magnitude / cells_[piece] + coarse[first + doubt];
        } else if (std::abs(imbalance) > allowed) {
            // Finer rules tell the true imbalance from the error of a rough source.
            if (finer.empty()) {
                finer = supply(model_, grounded, 2);
                finest = supply(model_, grounded, model_.dimension() < 3 ? 5 : 3);
            }
            imbalance = finest[first + net];
            allowed += 2 * (std::abs(coarse[first + net] - imbalance) + std::abs(finer[first + net] - imbalance));
        }
        if (std::abs(imbalance) <= allowed) continue;
        throw InputError(fmt::format(
            "there is no steady solution on {}: all its conditions give fluxes, and the sources and inflow add up to "
            "{:.6g}, not 0 ({:.3g} % of their size); balance them, or give a `value` or `transfer` condition somewhere",
            name_of_piece(piece), imbalance, 100 * std::abs(imbalance) / magnitude));
    }
}

Coefficient Compatibility::balanced_source() const {
    const auto balanced = [f = model_.problem.equation.f, excess = piecewise_constant(model_, excess_)](
                              const PointArrays& points, Coefficient::Values values) {
        std::vector<double> less(values.size());
        excess.evaluate(points, less);
        f.evaluate(points, values);
        for (std::size_t p = 0; p < values.size(); ++p) values[p] -= less[p];
    };
    return Coefficient::in_any_dimension(balanced).labelled(model_.problem.equation.f.label());
}

double Compatibility::removed() const {
    return std::inner_product(excess_.begin(), excess_.end(), volumes_.begin(), 0.0);
}

void Compatibility::remove_means(GridFunction& u) const {
    const auto integrals = sums_by_piece(
        model_, u, 1, [&](const Index& tile, ExactSum* sum) { sum->add(summarise_tile(u, tile).integral); });
    for (const Index& tile : u.places()) {
        const int piece = model_.floating.piece_of(tile);
        if (piece < 0) continue;
        for (double& value : u.values_at(tile)) value -= integrals[piece] / volumes_[piece];
    }
}

std::vector<std::string> Compatibility::notes() const {
    std::vector<std::string> notes;
    for (int piece = 0; piece < model_.floating.count(); ++piece) {
        notes.push_back(
            fmt::format("only fluxes are given on {} (a pure Neumann problem), so this is the solution of zero mean; a "
                        "mismatch of {:.3g} was removed from its sources",
                        name_of_piece(piece), excess_[piece] * volumes_[piece]));
    }
    return notes;
}

}  // namespace lumr
