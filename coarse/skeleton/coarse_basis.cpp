#include <lumr/coarse/skeleton/coarse_basis.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <lumr/coarse/skeleton/edge_shapes.hpp>
#include <lumr/core/parallel/parallel.hpp>

namespace lumr {
namespace {

constexpr std::size_t blocks_per_task = 32;

/// Gives the functions of entities their columns in one element after another, in the order in which they are asked
/// for.
class ColumnNumbering {
public:
    /// Entity e has `functions[e]` of them. Fixed entities get columns too, so that like blocks have like elements.
    ColumnNumbering(ElementPattern& pattern, const std::vector<Entity>& entities, std::vector<int> functions)
        : pattern_(pattern), functions_(std::move(functions)), latest_(entities.size()) {
        for (std::size_t e = 0; e < entities.size(); ++e) {
            first_unknown_.push_back(entities[e].fixed ? ElementPattern::dropped : pattern.unknown_count);
            if (!entities[e].fixed) pattern.unknown_count += functions_[e];
        }
    }

    /// The first of the entity's columns in the present element.
    int column_of(int entity) {
        if (latest_[entity].element != pattern_.elements()) {
            latest_[entity] = {pattern_.elements(),
                               static_cast<int>(pattern_.unknowns.size() - pattern_.starts.back())};
            const int first = first_unknown_[entity];
            for (int f = 0; f < functions_[entity]; ++f)
                pattern_.unknowns.push_back(first == ElementPattern::dropped ? first : first + f);
        }
        return latest_[entity].column;
    }

    void end_element(const Block& block) {
        pattern_.starts.push_back(pattern_.unknowns.size());
        pattern_.ranks.push_back(block.rank);
        pattern_.cut_depths.push_back(block.cut_depth);
    }

private:
    struct Use {
        int element = -1;
        int column = 0;
    };

    ElementPattern& pattern_;
    std::vector<int> functions_;
    std::vector<int> first_unknown_;
    std::vector<Use> latest_;
};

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
    std::vector<int> functions;
    for (const Entity& entity : entities) functions.push_back(functions_of(entity));
    ColumnNumbering numbering(pattern_, entities, std::move(functions));

    columns_.reserve(usual_ties * skeleton_.own_blocks().size());
    for (int b = 0; b < std::ssize(skeleton_.blocks()); ++b) {
        const auto ties = skeleton_.ties_of_block(b);
        // Hats first: they reach all around the block, and modes along one side only.
        for (const Tie& tie : ties) {
            if (!entities[tie.point.entity].is_edge()) numbering.column_of(tie.point.entity);
        }
        const bool here = skeleton_.blocks()[b].rank == skeleton_.space().communicator().rank();
        for (const Tie& tie : ties) {
            const Entity& entity = entities[tie.point.entity];
            Columns columns{.own = numbering.column_of(tie.point.entity),
                            .owner = skeleton_.ties_of_entity(tie.point.entity)[0] == &tie};
            if (entity.is_edge())
                columns.ends = {numbering.column_of(entity.ends[0]), numbering.column_of(entity.ends[1])};
            if (here) columns_.push_back(columns);
        }
        if (here) first_tie_.push_back(columns_.size());
        numbering.end_element(skeleton_.blocks()[b]);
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

ExchangePlan CoarseBasis::lay_out_rises() {
    const VectorSpace& space = skeleton_.space();
    ExchangePlan copies;
    Columns* columns = columns_.data();
    for (int b = 0; b < std::ssize(skeleton_.own_blocks()); ++b) {
        for (const Tie& tie : skeleton_.ties_of_block(skeleton_.first_block() + b)) {
            const Address address = skeleton_.address(tie.point);
            const bool here = address.rank == space.communicator().rank();
            (columns++)->rise = here ? address.index : space.size() + copies.size();
            if (here) continue;
            copies.add_run(tie.length);
            copies.add_term(address);
        }
    }
    copies.commit(space.communicator());
    rises_ = Array(space.size() + copies.size());
    return copies;
}

void CoarseBasis::find_rises(const BlockBatches& batches) {
    const EdgeConductances conductances(skeleton_, batches);
    const ExchangePlan copies = lay_out_rises();
    const std::span rises(rises_);
    const auto of_entity = [&](const Entity& entity, const Columns& /*columns*/, std::size_t start) {
        rises[start] = 0;
        if (entity.is_edge()) conductances.find_rise(start, rises.subspan(start, entity.count));
    };
    parallel_for(
        batches.blocks().size(), [&](std::size_t b) { for_each_owned(static_cast<int>(b), of_entity); },
        blocks_per_task);
    const std::size_t own = skeleton_.space().size();
    copies.apply(rises.first(own), rises.subspan(own));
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
