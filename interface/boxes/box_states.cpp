#include <lumr/interface/boxes/box_states.hpp>

#include <cmath>
#include <mutex>

#include <lumr/core/parallel/collectives.hpp>
#include <lumr/interface/boxes/box_sampling.hpp>
#include <lumr/interface/boxes/box_tiles.hpp>
#include <lumr/interface/flows/balance.hpp>
#include <lumr/tiles/conservative/law_assembly.hpp>

namespace lumr::multilevel {

BoxStates::BoxStates(const Model& model, BoxMatrix& matrix, RowScales& scales)
    : model_(model), matrix_(matrix), scales_(scales), outlets_(matrix.leaves().boxes.size()) {
    collectively(model.communicator, [&] {
        load_ = matrix.space().zeros();
        masses_ = matrix.space().zeros();
        if (model.laws.value().capacity.value.reads().u) contents_ = matrix.space().zeros();
    });
}

Array BoxStates::state_of(const Coefficient& function) const {
    Array u = values_on_leaves(model_, matrix_, function);
    if (model_.laws->is_transient) take_means_if_rough(model_, matrix_, function, u);
    fill_ties(u);
    return u;
}

GridFunction BoxStates::grid_function(std::span<const double> u) const {
    GridFunction on_grid = GridFunction::on_places(model_.tessellation, tiles_held(matrix_), model_.communicator);
    copy_to_tiles(matrix_, u, nullptr, on_grid);
    return on_grid;
}

void BoxStates::fill_ties(std::span<double> u) const {
    const BoxTies::Mail mail = matrix_.ties().from_owners(u.data());
    matrix_.leaves().for_each(
        [&](std::size_t b, const Box& box) { BoxTies::fill_in(matrix_.ties().of_box(b), mail, &u[box.start]); });
}

void BoxStates::read_given_values() {
    fixed_ = fixed_points_of(model_, matrix_);
    std::vector<std::size_t> positions;
    for (const FixedPoint& point : fixed_) positions.push_back(point.index);
    if (sum_over_ranks(model_.communicator, ones_.empty() || positions != fixed_positions_ ? 1 : 0) > 0) {
        ones_ = values_on_leaves(model_, matrix_, 1.0);
        for (const std::size_t position : positions) ones_[position] = 0;
        fill_ties(ones_);
    }
    fixed_positions_ = std::move(positions);
    collectively(model_.communicator, [&] { given_ = values_of(model_, fixed_); });
}

void BoxStates::impose(std::span<double> u) const {
    for (std::size_t k = 0; k < given_.size(); ++k) u[fixed_positions_[k]] = given_[k];
    fill_ties(u);
}

void BoxStates::assemble(std::span<const double> u, const Stage& stage, Parts parts) {
    RowScales of_linear_part;
    collectively(model_.communicator, [&] {
        Stencils<double>* stencils = parts == Parts::all ? &matrix_.stencils() : nullptr;
        const Assembled linear = assemble_leaves(model_, nullptr, matrix_, load_, stencils);
        of_linear_part = linear.scales;
        sources_ = linear.sources;
        if (parts == Parts::all) add_laws(u, stage);
        find_outlets(u);
    });
    net_sources_ = sources_.net.total(model_.communicator);
    if (parts == Parts::all) {
        inertia_ = stage.inertia;
        response_.reset();
        matrix_.finish(fixed_positions_);
        find_scales(of_linear_part);
    }
    Array given = matrix_.space().zeros();
    impose(given);
    Array residual(given.size());
    load_norm_ = imbalance(given, {}, residual).norm;
}

void BoxStates::add_laws(std::span<const double> u, const Stage& stage) {
    std::mutex mutex;
    const std::vector<Box>& boxes = matrix_.leaves().boxes;
    parallel_ranges(boxes.size(), 1, [&](std::size_t first_box, std::size_t end) {
        LawAssembler assembler(model_);
        for (const Box& box : std::span(boxes).subspan(first_box, end - first_box)) {
            box.clear(&masses_[box.start]);
            if (!contents_.empty()) box.clear(&contents_[box.start]);
            cells_of(model_, matrix_, box).for_each_small_part([&](const CellBlock& part) {
                const std::size_t first = box.start + box.position(part.nodes().low);
                assembler.add(part, {.matrix = rows_from(matrix_.stencils(), box, part.nodes().low),
                                     .load = &load_[first],
                                     .u = &u[first],
                                     .inertia = stage.inertia,
                                     .masses = &masses_[first],
                                     .start = stage.start.empty() ? &u[first] : &stage.start[first],
                                     .contents = contents_.empty() ? nullptr : &contents_[first]});
            });
        }
        const std::scoped_lock lock(mutex);
        sources_.add(assembler.sources());
    });
}

void BoxStates::find_outlets(std::span<const double> u) {
    matrix_.leaves().for_each([&](std::size_t b, const Box& box) {
        Outlets& outlets = outlets_[b] = {};
        const auto add_face = [&](const Face& face, const FaceShape& shape, const Index& shift) {
            const auto position_of = [&](const Index& node) { return box.start + box.step(node + shift); };
            const auto at_node = [&](const Index& node) { return u[position_of(node)]; };
            for_each_flow(model_, face, shape, at_node, [&](int /*entry*/, const BoundaryShares& shares) {
                for (int corner = 0; corner < shape.corners(); ++corner) {
                    outlets.load += shares[corner].load;
                    if (shares[corner].transfer != 0)
                        outlets.transfers.emplace_back(position_of(shape.node(corner)), shares[corner].transfer);
                }
            });
        };
        for_each_boundary_face(model_, cells_of(model_, matrix_, box), add_face);
    });
}

/// A point on the rim of a box has a half of its row there, for each side that it lies on.
void BoxStates::find_scales(const RowScales& of_linear_part) {
    const Stencils<double>& stencils = matrix_.stencils();
    std::vector<RowScales> of_boxes(matrix_.leaves().boxes.size());
    matrix_.leaves().for_each([&](std::size_t b, const Box& box) {
        double* diagonal = scratch_for<double, BoxStates>(box);
        stencils.find_diagonal(box, diagonal);
        const auto halves = [&](int axis, std::int64_t index) {
            return axis < model_.dimension() && (index == box.extent.low[axis] || index == box.extent.high[axis]) ? 2
                                                                                                                  : 1;
        };
        RowScales scales;
        for_each_row(box.extent, [&](const Index& row) {
            const double* entry = diagonal + box.position(row);
            const int across = halves(1, row[1]) * halves(2, row[2]);
            for (std::int64_t i = row[0]; i <= box.extent.high[0]; ++i) {
                const double size = std::abs(*entry++) * across * halves(0, i);
                if (size > 0) scales.include({.weakest = size, .strongest = size});
            }
        });
        const std::span sums(stencils.row_sums(box), box.size());
        scales.definite = stencils.shape().symmetric ? std::ranges::min(sums) >= 0 : of_linear_part.definite;
        of_boxes[b] = scales;
    });
    RowScales all{.sharp_corners = of_linear_part.sharp_corners};
    for (const RowScales& scales : of_boxes) all.include(scales);
    scales_ = all.over_ranks(model_.communicator);
}

BoxStates::Sums BoxStates::weigh_box(std::size_t b, const double* u, const Stage& stage, const double* load,
                                     double* residual) const {
    const Box& box = matrix_.leaves().boxes[b];
    const RowStencil<double> a = matrix_.stencils().view(box);
    const RowKernels<double>& tuned = row_kernels<double>();
    const std::vector<double> zeros(box.length);
    const std::vector<double> units(contents_.empty() ? 0 : box.length, 1.0);
    const bool has_contents = !contents_.empty() && load != nullptr;
    StepSums found{0, 0, features::infinity, -features::infinity};
    const auto on_row = [&](RowAt at, std::ptrdiff_t row) {
        const std::size_t first = box.start + row;
        tuned.multiply(a, at, u + first, residual + first);
        tuned.weigh({.length = box.length,
                     .points = static_cast<int>(box.extent.points(0)),
                     .inertia = inertia_,
                     .load = load != nullptr ? load + first : zeros.data(),
                     .masses = has_contents ? units.data() : &masses_[first],
                     .before = stage.before.empty() ? zeros.data() : &stage.before[first],
                     .held = has_contents ? &contents_[first] : u + first,
                     .u = u + first,
                     .residual = residual + first,
                     .ahead = box.length},
                    found);
    };
    for (int slab = 0; slab < box.slabs; ++slab) matrix_.stencils().for_each_row_of(box, slab, on_row);
    box.clear_margins(residual + box.start);
    Sums sums{
        found.stored, found.squares_before, load != nullptr ? -outlets_[b].load : 0, {found.lowest, found.highest}};
    for (const auto& [position, transfer] : outlets_[b].transfers) sums.outflow += transfer * u[position];
    return sums;
}

Imbalance BoxStates::weigh(std::span<const double> u, const Stage& stage, bool has_data, std::span<double> residual,
                           std::vector<double>& surpluses) const {
    const Layout& leaves = matrix_.leaves();
    std::vector<Sums> of_boxes(leaves.boxes.size());
    leaves.for_each([&](std::size_t b, const Box& /*box*/) {
        of_boxes[b] = weigh_box(b, u.data(), stage, has_data ? load_.data() : nullptr, residual.data());
    });
    collect_tied(matrix_, residual);

    enum Total { stored, squares_before, outflow, sum, squares, count };
    std::array<ExactSum, count> sums;
    surpluses.clear();
    for (const std::size_t position : fixed_positions_)
        sums[outflow].add(surpluses.emplace_back(std::exchange(residual[position], 0)));
    std::vector<std::array<double, 2>> moments(leaves.boxes.size());
    leaves.for_each([&](std::size_t b, const Box& box) {
        const double* rest = &residual[box.start];
        double first = 0;
        double second = 0;
#pragma omp simd reduction(+ : first, second) simdlen(8)
        for (std::ptrdiff_t p = 0; p < box.size(); ++p) {
            first += rest[p];
            second += rest[p] * rest[p];
        }
        moments[b] = {first, second};
    });
    features::Interval range = Sums{}.range;
    for (std::size_t b = 0; b < of_boxes.size(); ++b) {
        sums[stored].add(of_boxes[b].stored);
        sums[squares_before].add(of_boxes[b].squares_before);
        sums[outflow].add(of_boxes[b].outflow);
        sums[sum].add(moments[b][0]);
        sums[squares].add(moments[b][1]);
        range = hull(range, of_boxes[b].range);
    }
    const Communicator& ranks = model_.communicator;
    const std::vector<double> totals = ExactSum::totals(sums, ranks);
    Terms terms{.sources = has_data ? net_sources_ : 0, .outflow = totals[outflow], .stored = totals[stored]};
    // Diffusion only moves things about, so the rest of the rows' sum is what is absorbed.
    if (may_absorb(model_)) terms.absorbed = terms.sources - terms.outflow - terms.stored - totals[sum];
    return {.norm = std::sqrt(totals[squares]),
            .load = std::hypot(load_norm_, std::sqrt(totals[squares_before])),
            .sum = totals[sum],
            .terms = terms,
            .range = {-max_over_ranks(ranks, -range.low), max_over_ranks(ranks, range.high)}};
}

Imbalance BoxStates::imbalance(std::span<const double> u, const Stage& stage, std::span<double> residual) const {
    std::vector<double> surpluses;
    return weigh(u, stage, true, residual, surpluses);
}

const Imbalance& BoxStates::response_to_ones() {
    if (response_) return *response_;
    Array residual(ones_.size());
    std::vector<double> surpluses;
    return response_.emplace(weigh(ones_, {}, false, residual, surpluses));
}

Flows BoxStates::flows(std::span<const double> u, const Stage& stage, const GridFunction& on_grid) const {
    Array residual(u.size());
    std::vector<double> surpluses;
    const Terms terms = weigh(u, stage, true, residual, surpluses).terms;
    const auto for_each_surplus = [&](const SurplusVisit& visit) {
        for (std::size_t k = 0; k < surpluses.size(); ++k) visit(fixed_[k], surpluses[k]);
    };
    Flows result = flows_by_balance(model_, on_grid, for_each_surplus, sources_, std::nullopt);
    result.absorbed = terms.absorbed;
    result.stored = terms.stored;
    return result;
}

}  // namespace lumr::multilevel
