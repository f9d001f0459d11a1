#include <lumr/coarse/skeleton/coarse_basis.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <lumr/core/parallel/parallel.hpp>

namespace lumr {
namespace {

constexpr std::size_t blocks_per_task = 32;

/// t (1 - t) times 1, t, t^2, ... at the inner points of [0, 1], made orthonormal.
std::vector<double> edge_polynomials(int points, int modes) {
    std::vector<double> values(static_cast<std::size_t>(modes) * points);
    for (int m = 0; m < modes; ++m) {
        double* mode = &values[m * points];
        for (int p = 0; p < points; ++p) {
            const double t = (p + 1.0) / (points + 1);
            mode[p] = m == 0 ? t * (1 - t) : (2 * t - 1) * mode[p - points];
        }
        for (int pass = 0; pass < 2; ++pass) {
            for (const double* other = values.data(); other < mode; other += points) {
                kernels().axpy(-kernels().dot(other, mode, points), other, mode, points);
            }
        }
        const double length = std::sqrt(kernels().dot(mode, mode, points));
        for (int p = 0; p < points; ++p) mode[p] /= length;
    }
    return values;
}

/// For each point of an edge, the conductance of the link to the next point or to the one before, from the blocks on
/// both sides. A finer block's links are not those of the edge, and are left out.
Array conductances(const Skeleton& skeleton, const BlockBatches& batches, bool forward) {
    Array slots(batches.slot_size());
    parallel_for(
        batches.blocks().size(),
        [&](std::size_t index) {
            const int b = static_cast<int>(index);
            const Counts cells = batches.blocks()[b].cells;
            const auto& matrix = batches.matrices()[batches.groups()[batches.seat(b).group].matrix];
            double* rim = &slots[batches.seat(b).slot_start];
            std::fill_n(rim, slot_count(cells), 0.0);
            for (const Tie& tie : skeleton.ties_of_block(skeleton.first_block() + b)) {
                const Entity& edge = skeleton.entities()[tie.point.entity];
                if (!edge.is_edge() || tie.hangs()) continue;
                const bool vertical = tie.slot > 2 * cells.x + 1;
                const int step = (vertical ? cells.x + 1 : 1) * lanes;
                const double* ahead = vertical ? matrix.stencils.north : matrix.stencils.east;
                const double* back = vertical ? matrix.stencils.south : matrix.stencils.west;
                int p = (*matrix.rim)[tie.slot] * lanes + batches.seat(b).lane - (forward ? 0 : step);
                // The mean of the two directions leaves out the convection.
                for (int k = 0; k < tie.length; ++k, p += step) rim[tie.slot + k] = -(ahead[p] + back[p + step]);
            }
        },
        blocks_per_task);
    Array sums(skeleton.space().size());
    skeleton.collect(slots, sums);
    return sums;
}

}  // namespace

CoarseBasis::CoarseBasis(const Skeleton& skeleton, const BlockBatches& batches, int modes)
    : skeleton_(skeleton), modes_(modes) {
    for (const Entity& entity : skeleton.entities()) {
        if (!entity.is_edge()) continue;
        complete_ = complete_ && (entity.fixed || entity.count <= modes);
        polynomials_.resize(std::max<std::size_t>(polynomials_.size(), entity.count + 1));
        if (polynomials_[entity.count].empty())
            polynomials_[entity.count] = edge_polynomials(entity.count, functions_of(entity));
    }
    find_pattern();
    find_rises(batches);
}

void CoarseBasis::find_pattern() {
    const auto& entities = skeleton_.entities();
    std::vector<int> first_unknown;
    for (const Entity& entity : entities) {
        first_unknown.push_back(pattern_.unknown_count);
        if (!entity.fixed) pattern_.unknown_count += functions_of(entity);
    }
    // Fixed entities keep their columns, so that like blocks have like elements.
    std::vector<std::pair<int, int>> seen(entities.size(), {-1, 0});  // In which block last, and in which column.
    columns_.reserve(usual_ties * skeleton_.own_blocks().size());
    for (int b = 0; b < std::ssize(skeleton_.blocks()); ++b) {
        const auto column_of = [&](int entity) {
            if (seen[entity].first != b) {
                seen[entity] = {b, static_cast<int>(pattern_.unknowns.size() - pattern_.starts.back())};
                for (int f = 0; f < functions_of(entities[entity]); ++f) {
                    pattern_.unknowns.push_back(entities[entity].fixed ? ElementPattern::dropped
                                                                       : first_unknown[entity] + f);
                }
            }
            return seen[entity].second;
        };
        const auto ties = skeleton_.ties_of_block(b);
        // Hats first: they reach all around the block, and modes along one side only.
        for (const Tie& tie : ties) {
            if (!entities[tie.point.entity].is_edge()) column_of(tie.point.entity);
        }
        const bool here = skeleton_.blocks()[b].rank == skeleton_.space().communicator().rank();
        for (const Tie& tie : ties) {
            const Entity& entity = entities[tie.point.entity];
            Columns columns{.own = column_of(tie.point.entity),
                            .owner = skeleton_.ties_of_entity(tie.point.entity)[0] == &tie};
            if (entity.is_edge()) columns.ends = {column_of(entity.ends[0]), column_of(entity.ends[1])};
            if (here) columns_.push_back(columns);
        }
        if (here) first_tie_.push_back(columns_.size());
        pattern_.starts.push_back(pattern_.unknowns.size());
        pattern_.ranks.push_back(skeleton_.blocks()[b].rank);
        pattern_.cut_depths.push_back(skeleton_.blocks()[b].cut_depth);
    }
}

template <class Visit>
void CoarseBasis::for_each_owned(int own_block, const Visit& visit) const {
    const Columns* columns = &columns_[first_tie_[own_block]];
    for (const Tie& tie : skeleton_.ties_of_block(skeleton_.first_block() + own_block)) {
        const Entity& entity = skeleton_.entities()[tie.point.entity];
        if (columns->owner) visit(entity, *columns, skeleton_.address({tie.point.entity}).index);
        ++columns;
    }
}

void CoarseBasis::find_rises(const BlockBatches& batches) {
    const Array before = conductances(skeleton_, batches, false);
    const Array after = conductances(skeleton_, batches, true);
    // This rank's edges come first, as in the skeleton's vectors, and then copies of those that it is only tied to.
    ExchangePlan copies;
    Columns* columns = columns_.data();
    for (int b = 0; b < std::ssize(batches.blocks()); ++b) {
        for (const Tie& tie : skeleton_.ties_of_block(skeleton_.first_block() + b)) {
            const Address address = skeleton_.address(tie.point);
            const bool here = address.rank == skeleton_.space().communicator().rank();
            (columns++)->rise = here ? address.index : before.size() + copies.size();
            if (here) continue;
            copies.add_run(tie.length);
            copies.add_term(address);
        }
    }
    copies.commit(skeleton_.space().communicator());
    rises_ = Array(before.size() + copies.size());
    parallel_for(
        batches.blocks().size(),
        [&](std::size_t b) {
            for_each_owned(
                static_cast<int>(b), [&](const Entity& entity, const Columns& /*columns*/, std::size_t start) {
                    double* rise = &rises_[start];
                    *rise = 0;
                    if (!entity.is_edge()) return;
                    const auto resistance = [](double conductance) { return 1 / std::max(conductance, 1e-290); };
                    double passed = 0;
                    for (int p = 0; p < entity.count; ++p) rise[p] = passed += resistance(before[start + p]);
                    const double scale = 1 / (passed + resistance(after[start + entity.count - 1]));
                    for (int p = 0; p < entity.count; ++p) rise[p] *= scale;
                });
        },
        blocks_per_task);
    copies.apply(std::span(rises_).first(before.size()), std::span(rises_).subspan(before.size()));
}

std::size_t CoarseBasis::element_start(int own_block) const {
    return pattern_.starts[skeleton_.first_block() + own_block] - pattern_.starts[skeleton_.first_block()];
}

std::size_t CoarseBasis::element_entries() const {
    return element_start(static_cast<int>(skeleton_.own_blocks().size()));
}

void CoarseBasis::evaluate(int own_block, double Tie::*weight, int slots, double* values, char* occupied) const {
    constexpr int panel = PanelLayout::width;
    const Columns* columns = &columns_[first_tie_[own_block]];
    for (const Tie& tie : skeleton_.ties_of_block(skeleton_.first_block() + own_block)) {
        const auto add = [&](int function, const auto& value) {
            double* target = values + (function * slots + tie.slot) * lanes;
            for (int k = 0; k < tie.length; ++k) target[k * lanes] += tie.*weight * value(k);
            for (int p = tie.slot / panel; p <= (tie.slot + tie.length - 1) / panel; ++p)
                occupied[function / panel * (slots / panel) + p] = 1;
        };
        const Entity& entity = skeleton_.entities()[tie.point.entity];
        if (entity.is_edge()) {
            const double* rise = &rises_[columns->rise];
            add(columns->ends[0], [&](int k) { return 1 - rise[k]; });
            add(columns->ends[1], [&](int k) { return rise[k]; });
            for (int m = 0; m < functions_of(entity); ++m) {
                const double* mode = &polynomials_[entity.count][m * entity.count + tie.point.index];
                add(columns->own + m, [&](int k) { return mode[k]; });
            }
        } else {
            add(columns->own, [](int /*k*/) { return 1.0; });
        }
        ++columns;
    }
}

bool CoarseBasis::is_alike_on(int first, int second) const {
    const auto shape_of = [&](const Tie& tie) {
        const Entity& entity = skeleton_.entities()[tie.point.entity];
        return std::tuple(tie.slot, tie.length, tie.point.index, tie.trial, tie.test, entity.count, entity.is_edge());
    };
    const auto ties = skeleton_.ties_of_block(skeleton_.first_block() + first);
    if (!std::ranges::equal(ties, skeleton_.ties_of_block(skeleton_.first_block() + second), {}, shape_of, shape_of))
        return false;
    for (std::size_t t = 0; t < ties.size(); ++t) {
        const Columns& a = columns_[first_tie_[first] + t];
        const Columns& b = columns_[first_tie_[second] + t];
        if (a.own != b.own || a.ends != b.ends ||
            !std::equal(&rises_[a.rise], &rises_[a.rise] + ties[t].length, &rises_[b.rise]))
            return false;
    }
    return true;
}

void CoarseBasis::restrict(std::span<const double> x, std::span<double> elements) const {
    const auto dot = kernels().dot;
    parallel_for(
        skeleton_.own_blocks().size(),
        [&](std::size_t index) {
            const int b = static_cast<int>(index);
            double* shares = &elements[element_start(b)];
            std::fill_n(shares, element_start(b + 1) - element_start(b), 0.0);
            for_each_owned(b, [&](const Entity& entity, const Columns& columns, std::size_t start) {
                if (!entity.is_edge()) {
                    shares[columns.own] += x[start];
                    return;
                }
                const double rising = dot(&rises_[start], &x[start], entity.count);
                shares[columns.ends[0]] += std::reduce(&x[start], &x[start] + entity.count) - rising;
                shares[columns.ends[1]] += rising;
                for (int m = 0; m < functions_of(entity); ++m)
                    shares[columns.own + m] =
                        dot(&polynomials_[entity.count][m * entity.count], &x[start], entity.count);
            });
        },
        blocks_per_task);
}

void CoarseBasis::add_prolonged(std::span<const double> elements, std::span<double> x) const {
    const auto axpy = kernels().axpy;
    parallel_for(
        skeleton_.own_blocks().size(),
        [&](std::size_t b) {
            const double* y = &elements[element_start(static_cast<int>(b))];
            for_each_owned(static_cast<int>(b), [&](const Entity& entity, const Columns& columns, std::size_t start) {
                if (!entity.is_edge()) {
                    x[start] += y[columns.own];
                    return;
                }
                const double low = y[columns.ends[0]];
                const double climb = y[columns.ends[1]] - low;
                for (int p = 0; p < entity.count; ++p) x[start + p] += low + climb * rises_[start + p];
                for (int m = 0; m < functions_of(entity); ++m)
                    axpy(y[columns.own + m], &polynomials_[entity.count][m * entity.count], &x[start], entity.count);
            });
        },
        blocks_per_task);
}

}  // namespace lumr
