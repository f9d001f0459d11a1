#include <lumr/tiles/features/composite.hpp>

#include <algorithm>

#include <lumr/tiles/domain/sampling.hpp>
#include <lumr/tiles/features/bounds.hpp>

namespace lumr::features {
namespace {

struct Piecewise {
    std::vector<Piece> pieces;
    Coefficient elsewhere;
    bool is_conductivity;

    void evaluate(const PointArrays& all, Coefficient::Values values) const {
        std::vector<std::size_t> chosen(values.size(), pieces.size());
        for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
            pieces[piece].where.evaluate(all, values);
            for (std::size_t p = 0; p < values.size(); ++p) {
                if (values[p] != 0) chosen[p] = piece;
            }
        }
        for (std::size_t piece = 0; piece <= pieces.size(); ++piece) {
            const Coefficient& value = piece < pieces.size() ? pieces[piece].value : elsewhere;
            const double constant = value.constant().value_or(infinity);
            const bool is_known = std::isfinite(constant) && (constant > 0 || !is_conductivity);
            Points points;
            std::vector<double> u;
            for (std::size_t p = 0; p < values.size(); ++p) {
                if (chosen[p] != piece) continue;
                values[p] = constant;
                if (!is_known) points.add(all[p], all.dimension());
                if (value.reads().u) u.push_back(all.u[p]);
            }
            std::vector<double> found(points.size());
            if (!found.empty()) value.evaluate({points.arrays().along, all.t, u}, found);
            if (is_conductivity && !value.reads().u) require_positive(value, points, found);
            for (std::size_t p = 0, next = 0; next < found.size(); ++p) {
                if (chosen[p] == piece) values[p] = found[next++];
            }
        }
    }

    [[nodiscard]] Bounds bounds(const Box& box) const {
        std::optional<Bounds> result;  // None for `elsewhere`, which may never be needed.
        for (const auto& [where, value] : pieces) {
            const Bounds condition = truth(bounds_of(where, box), box);
            if (condition.value.is_zero()) continue;
            const Bounds within = bounds_of(value, box);
            result = condition.value.is_point()
                         ? within
                         : either(condition, within, result ? *result : bounds_of(elsewhere, box));
        }
        return result ? *result : bounds_of(elsewhere, box);
    }
};

Coefficient values_of(const std::shared_ptr<const Piecewise>& whole) {
    Reads reads = whole->elsewhere.reads() | Reads{.position = true};
    for (const Piece& piece : whole->pieces) reads = reads | piece.value.reads();
    const auto values = [whole](const PointArrays& points, Coefficient::Values found) {
        whole->evaluate(points, found);
    };
    return Coefficient::in_any_dimension(values, reads).labelled(whole->elsewhere.label());
}

template <class OnNumbers>
Coefficient combined(const Coefficient& a, const Coefficient& b, OnNumbers on_numbers,
                     Bounds (*on_bounds)(const Bounds&, const Bounds&)) {
    if (a.constant() && b.constant()) return Coefficient(on_numbers(*a.constant(), *b.constant())).labelled(a.label());
    const auto values = [=](const PointArrays& points, Coefficient::Values result) {
        std::vector<double> second(result.size());
        a.evaluate(points, result);
        b.evaluate(points, second);
        std::ranges::transform(result, second, result.begin(), on_numbers);
    };
    Coefficient result = Coefficient::in_any_dimension(values, a.reads() | b.reads()).labelled(a.label());
    if (!has_bounds(a) || !has_bounds(b)) return result;
    return with_bounds(result, [=](const Box& box) { return on_bounds(bounds_of(a, box), bounds_of(b, box)); });
}

}  // namespace

Coefficient piecewise(std::vector<Piece> pieces, const Coefficient& elsewhere, bool is_conductivity) {
    if (pieces.empty()) return elsewhere;
    const bool is_bounded = has_bounds(elsewhere) && std::ranges::all_of(pieces, [](const Piece& piece) {
                                return has_bounds(piece.where) && has_bounds(piece.value);
                            });
    const auto whole = std::make_shared<const Piecewise>(Piecewise{std::move(pieces), elsewhere, is_conductivity});
    Coefficient result = values_of(whole);
    if (result.reads().u) {
        Piecewise slopes{whole->pieces, elsewhere.slope(), false};
        for (Piece& piece : slopes.pieces) piece.value = piece.value.slope();
        result = result.with_slope(values_of(std::make_shared<const Piecewise>(std::move(slopes))));
    }
    return is_bounded ? with_bounds(result, [whole](const Box& box) { return whole->bounds(box); }) : result;
}

Coefficient indicator(const Coefficient& condition) {
    if (condition.constant()) return condition.constant() != 0.0 ? 1.0 : 0.0;
    return piecewise({{condition, 1.0}}, 0.0).labelled(condition.label());
}

Coefficient shifted(const Coefficient& a, int axis, double distance) {
    if (a.constant()) return a;
    const auto values = [=](PointArrays points, Coefficient::Values result) {
        std::vector<double> moved(points.along[axis].begin(), points.along[axis].end());
        for (double& coordinate : moved) coordinate += distance;
        points.along[axis] = moved;
        a.evaluate(points, result);
    };
    Coefficient result = Coefficient::in_any_dimension(values).labelled(a.label());
    if (!has_bounds(a)) return result;
    return with_bounds(result,
                       [=](const Box& face) { return bounds_of(a, face.with(axis, face.along[axis] + distance)); });
}

Coefficient sum(const Coefficient& a, const Coefficient& b) {
    return combined(a, b, std::plus(), sum);
}

Coefficient product(const Coefficient& a, const Coefficient& b) {
    return a.constant() == 0.0 || b.constant() == 0.0 ? 0.0 : combined(a, b, std::multiplies(), product);
}

Coefficient quotient(const Coefficient& a, const Coefficient& b) {
    return a.constant() == 0.0 ? 0.0 : combined(a, b, std::divides(), quotient);
}

}  // namespace lumr::features
