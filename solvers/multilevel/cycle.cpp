#include <lumr/solvers/multilevel/cycle.hpp>

#include <algorithm>
#include <utility>

#include <lumr/coarse/multilevel/coarse_lattice.hpp>
#include <lumr/coarse/multilevel/galerkin.hpp>
#include <lumr/core/support/flush_to_zero.hpp>
#include <lumr/interface/boxes/regrouping.hpp>
#include <lumr/solvers/multilevel/smoother.hpp>

namespace lumr::multilevel {
namespace {

template <class Real>
std::shared_ptr<Stencils<Real>> scaled_copy(const BoxMatrix& matrix, double scale) {
    const Planes<double>& planes = matrix.stencils().planes();
    auto copy =
        std::make_shared<Stencils<Real>>(matrix.leaves(), matrix.stencils().shape(), Planes<Real>::Start::unset);
    matrix.leaves().for_each([&, factor = 1 / scale](std::size_t /*b*/, const Box& box) {
        for (int plane = 0; plane < planes.count(); ++plane) {
            for (int slab = 0; slab < box.slabs; ++slab) {
                const double* from = planes.on(box, plane) + planes.slab_start(box, slab);
                std::transform(from, from + box.slab_size(), copy->planes().on(box, plane) + slab * box.slab_size(),
                               [&](double weight) { return static_cast<Real>(factor * weight); });
            }
        }
    });
    copy->planes().find_repeats(matrix.leaves());
    return copy;
}

/// Adds the matrix and the kinds of some small boxes to those of the grid that they are joined into.
template <class Real>
void add_matrix(const Regrouping& regrouping, const Stencils<Real>& part, const Planes<Kind>& kinds,
                Grid<Real>& whole) {
    Stencils<Real>& sum = *whole.stencils;
    for (int arm = 0; arm < part.arms().size(); ++arm) {
        if (const auto plane = part.plane_of(arm)) {
            regrouping.add_up(part.planes().data(*plane),
                              sum.planes().data(sum.plane_of(sum.arms().find(part.arms()[arm]).value()).value()));
        }
    }
    if (part.shape().has_row_sums)
        regrouping.add_up(part.planes().data(part.row_sum_plane()), sum.planes().data(sum.row_sum_plane()));
    regrouping.add_up(kinds.data(), whole.kinds->data());
}

/// The cover of the leaves of one level, and this rank's boxes of them where they are in the matrix's vectors.
std::pair<Cover, Layout> leaves_at(const BoxMatrix& matrix, int level) {
    Layout layout = matrix.leaves();
    std::erase_if(layout.boxes, [&](const Box& box) { return matrix.tree()[box.node].level != level; });
    return {Cover(matrix.tree(), level, matrix.space().communicator()), std::move(layout)};
}

/// Two for the grids between two rungs, which take turns.
template <int Turn>
struct Between;

}  // namespace

/// A grid that the cycle visits, and the way to it from the one before.
template <class Real>
struct Cycle<Real>::Rung {
    explicit Rung(Grid<Real> made) : grid(std::move(made)) {}

    Grid<Real> grid;
    std::optional<Smoother<Real>> smoother;  ///< None on the last.
    Planes<Real> r;                          ///< The first rung has the caller's vectors instead.
    Planes<Real> z;

    std::vector<AxisTransfer<Real>> transfers;  ///< From the boxes of the rung before.
    std::optional<Regrouping> from_coarsened;   ///< If those are not this rung's boxes,
    Planes<Real> coarsened;                     ///< their values pass through here.
    std::optional<Regrouping> from_leaves;      ///< Of the tiles whose own grid this is.

    /// The values on box `b` after transfer `t`. `own` is r or z.
    [[nodiscard]] Real* after(std::size_t t, std::size_t b, Planes<Real>& own) {
        const Box& box = transfers[t].coarse_box(b);
        if (t + 1 == transfers.size()) return (from_coarsened ? coarsened : own).on(box);
        return t % 2 == 0 ? scratch_for<Real, Between<0>>(box) : scratch_for<Real, Between<1>>(box);
    }

    /// Relaxes box `b` of the rung before, and restricts its residual. The first transfer joins the pipeline.
    void receive(const Smoother<Real>& finer, std::size_t b, const Real* load, Real* x) {
        const AxisTransfer<Real>& first = transfers.front();
        Real* residual = scratch_for<Real, Rung>(first.fine_box(b));
        Real* restricted = after(0, b, r);
        int next = 0;
        finer.relax_down(b, load, x, residual, [&](int slab) {
            if (first.last_fine_slab(b, next) == slab) first.restrict(b, next++, residual, restricted);
        });
        for (std::size_t t = 1; t < transfers.size(); ++t) {
            const Real* fine = std::exchange(restricted, after(t, b, r));
            for (int slab = 0; slab < transfers[t].coarse_box(b).slabs; ++slab)
                transfers[t].restrict(b, slab, fine, restricted);
        }
    }

    /// Adds the correction to box `b` of the rung before, and relaxes it.
    void correct(const Smoother<Real>& finer, std::size_t b, const Real* load, Real* x) {
        using Into = typename AxisTransfer<Real>::Into;
        const Real* correction = after(transfers.size() - 1, b, z);
        for (std::size_t t = transfers.size() - 1; t > 0; --t) {
            Real* fine = after(t - 1, b, z);
            for (int slab = 0; slab < transfers[t].coarse_box(b).slabs; ++slab)
                transfers[t].prolong(b, slab, correction, fine, Into::replace);
            correction = fine;
        }
        const AxisTransfer<Real>& first = transfers.front();
        int next = 0;
        finer.relax_up(b, load, x, [&](int slab) {
            if (next == 0 || first.last_fine_slab(b, next - 1) < slab)
                first.prolong(b, next++, correction, x + first.fine_box(b).start, Into::add);
        });
    }
};

template <class Real>
Cycle<Real>::Cycle(const BoxMatrix& matrix, const CycleOptions& options)
    : matrix_(matrix),
      options_(options),
      leaf_stencils_(scaled_copy<Real>(matrix, options.scale)),
      leaf_kinds_(std::make_shared<Planes<Kind>>(matrix.kinds())) {
    auto [cover, layout] = leaves_at(matrix, matrix.tree()[0].level);
    Grid<Real>& finest =
        rungs_.emplace_back(std::make_unique<Rung>(Grid<Real>(std::move(cover), std::move(layout))))->grid;
    finest.stencils = leaf_stencils_;
    finest.kinds = leaf_kinds_;
    finest.seams.sum_in(finest.layout, finest.kinds->data());

    LatticeCoarsening coarsening(matrix.tree().map(), options.stretch);
    while (rungs_.back()->grid.cover.level() > 0 || last_points() > options.most_last_points) {
        const Cover& present = rungs_.back()->grid.cover;
        const Lattice lattice = coarsening.next(present);
        if (present.on(lattice).point_count() == last_points() && present.level() == 0) break;
        add_rung(lattice);
    }
    last_.emplace(rungs_.back()->grid, options.is_definite && leaf_stencils_->shape().symmetric);

    for (const std::size_t position : matrix.ties().lone_contacts()) {
        const Box& box = *(std::ranges::upper_bound(matrix.leaves().boxes, position, {}, &Box::start) - 1);
        // With k = 0, a point may have no links, but only its capacity.
        Real size =
            leaf_stencils_->shape().has_row_sums ? std::abs(leaf_stencils_->row_sums(box)[position - box.start]) : 0;
        for (int arm = 0; arm < leaf_stencils_->arms().size(); ++arm)
            size += std::abs(leaf_stencils_->weights(box, arm)[position - box.start]);
        contact_inverses_.push_back(size > 0 ? 1 / size : 0);
    }
    if (options.strong_link && rungs_.size() > 1) islands_.emplace(matrix, *options.strong_link);
    leaf_kinds_.reset();
    for (const auto& rung : rungs_) rung->grid.kinds.reset();
    release_freed_arrays();  // The grids between the rungs have left gaps that no vector fits.
}

template <class Real>
Cycle<Real>::~Cycle() = default;

template <class Real>
void Cycle<Real>::add_rung(const Lattice& lattice) {
    Rung& above = *rungs_.back();
    above.smoother.emplace(above.grid, options_.sweeps, options_.over_relaxation);

    // The last axis goes first: its transfers are the cheapest, and leave half as much for the others.
    std::vector<AxisTransfer<Real>> transfers;
    std::optional<Grid<Real>> coarsened;
    Lattice reached = above.grid.cover.lattice();
    const Extent whole = matrix_.tree().map().whole();
    for (int axis = matrix_.tree().map().dimension - 1; axis >= 0; --axis) {
        if (lattice[axis].index_of(whole.high[axis]) == reached[axis].index_of(whole.high[axis])) continue;
        reached[axis] = lattice[axis];
        const Grid<Real>& fine = coarsened ? *coarsened : above.grid;
        Grid<Real> coarse(fine.cover.on(reached));
        make_coarse_matrix(fine, transfers.emplace_back(fine, coarse, axis), coarse, options_.product);
        coarsened = std::move(coarse);
    }

    const int level = std::max(0, above.grid.cover.level() - 1);
    const Cover joined = coarsened->cover.joined(level);
    const bool is_regrouped = !joined.has_same_nodes(coarsened->cover) || level != coarsened->cover.level();
    Rung& rung =
        *rungs_.emplace_back(std::make_unique<Rung>(is_regrouped ? Grid<Real>(joined) : std::move(*coarsened)));
    Grid<Real>& grid = rung.grid;
    if (is_regrouped) {
        grid.stencils = std::make_shared<Stencils<Real>>(grid.layout, coarsened->stencils->shape());
        grid.kinds = std::make_shared<Planes<Kind>>(grid.layout, 1);
        rung.coarsened = Planes<Real>(coarsened->layout, 1);
        add_matrix(rung.from_coarsened.emplace(coarsened->cover, coarsened->layout, joined, grid.layout),
                   *coarsened->stencils, *coarsened->kinds, grid);
        if (level != coarsened->cover.level()) {
            const auto [leaves, layout] = leaves_at(matrix_, level);
            add_matrix(rung.from_leaves.emplace(leaves, layout, joined, grid.layout), *leaf_stencils_, *leaf_kinds_,
                       grid);
        }
        grid.seams.sum_in(grid.layout, grid.kinds->data());
    }
    grid.stencils->planes().find_repeats(grid.layout);
    rung.transfers = std::move(transfers);
    rung.r = Planes<Real>(grid.layout, 1, Planes<Real>::Start::unset);
    rung.z = Planes<Real>(grid.layout, 1);
}

template <class Real>
double Cycle<Real>::last_points() const {
    return rungs_.back()->grid.cover.point_count();
}

template <class Real>
bool Cycle<Real>::is_shallowest() const {
    return std::ssize(rungs_) == matrix_.tree()[0].level + 1;
}

template <class Real>
void Cycle<Real>::apply(const Real* r, Real* z) const {
    solve_on(0, r, z);
    // The grids know one point where two tiles touch, so the difference between its two unknowns is relaxed here.
    const BoxTies& ties = matrix_.ties();
    for (std::size_t k = 0; k < contact_inverses_.size(); ++k)
        z[ties.lone_contacts()[k]] += contact_inverses_[k] * r[ties.lone_contacts()[k]];
    if (islands_) islands_->correct(r, options_.scale, z);
    for (const std::size_t position : matrix_.fixed()) z[position] = 0;
    const BoxTies::Mail mail = ties.from_owners(z);
    matrix_.leaves().for_each(
        [&](std::size_t b, const Box& box) { BoxTies::fill_in(ties.of_box(b), mail, z + box.start); });
}

/// `r` and `z` are the caller's, on the leaves.
template <class Real>
void Cycle<Real>::solve_on(std::size_t depth, const Real* r, Real* z) const {
    Rung& rung = *rungs_[depth];
    const Real* b = depth == 0 ? r : rung.r.data();
    Real* x = depth == 0 ? z : rung.z.data();
    // The last grid writes its unknowns only, and the caller's z may hold anything.
    if (rungs_.size() == 1)
        rung.grid.layout.for_each([&](std::size_t /*number*/, const Box& box) { box.clear(x + box.start); });
    if (depth + 1 == rungs_.size()) return last_->solve(b, x);

    Rung& below = *rungs_[depth + 1];
    const Smoother<Real>& smoother = *rung.smoother;
    smoother.relax_seams_first(b);
    rung.grid.layout.for_each([&](std::size_t number, const Box& /*box*/) {
        const FlushToZero flush;
        below.receive(smoother, number, b, x);
    });
    if (below.from_coarsened) {
        below.grid.layout.for_each([&](std::size_t /*number*/, const Box& box) { box.clear(below.r.on(box)); });
        below.from_coarsened->add_up(below.coarsened.data(), below.r.data());
    }
    if (below.from_leaves) below.from_leaves->add_up(r, below.r.data());

    solve_on(depth + 1, r, z);

    if (below.from_leaves) below.from_leaves->hand_down(below.z.data(), z);
    if (below.from_coarsened) below.from_coarsened->hand_down(below.z.data(), below.coarsened.data());
    rung.grid.layout.for_each([&](std::size_t number, const Box& /*box*/) {
        const FlushToZero flush;
        below.correct(smoother, number, b, x);
    });
    smoother.relax_seams_last(x);
}

template class Cycle<float>;
template class Cycle<double>;

}  // namespace lumr::multilevel
