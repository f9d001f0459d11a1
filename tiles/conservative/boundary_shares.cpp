#include <lumr/tiles/conservative/boundary_shares.hpp>

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/model/link.hpp>

namespace lumr {
namespace {

/// Of the cell behind a face, along an axis of the boundary.
double tilt_along(const Model& model, const FaceShape& face, int axis) {
    const Equation& equation = model.problem.equation;
    if (equation.b[axis].constant() == 0.0) return 0;
    const auto behind = [&](const Coefficient& part) { return part.at(face.centre_behind(), model.dimension()); };
    const double h = face.grid().spacing(axis);
    return cell_link(model.convection, behind(equation.k[axis]) / h, behind(equation.b[axis]), behind(equation.c) * h)
        .tilt;
}

/// The data are taken halfway to each corner, never on an edge where they may jump or be singular.
BoundaryShares halfway_to_corners(const Model& model, Boundary::Rule rule, const FaceShape& face) {
    const BoundaryCondition& entry = model.boundary.entries()[rule.entry];
    const bool k_cancels =
        entry.kind == BoundaryCondition::Kind::flux || entry.kind == BoundaryCondition::Kind::transfer;
    const double k = k_cancels ? 1 : conductivity_behind(model, face);
    BoundaryShares shares{};
    for (int corner = 0; corner < face.corners(); ++corner) {
        const Position point = face.towards(corner, 0.5);
        const RobinForm form = model.boundary.form(rule, point, k);
        if (form.a == 0) {
            throw InputError(fmt::format("{}: a is 0 at {} but not beside it; use `value` where u is given",
                                         entry.label, in_words(point, model.dimension())));
        }
        const double weight = face.area() / face.corners() * k / form.a;
        shares[corner] = {weight * form.b, weight * form.c};
    }
    return shares;
}

/// Extending the data to both ends of a line keeps linear solutions exact, unless that turns the sign of a transfer
/// term.
void extend_to_ends(BoundaryShare& low, BoundaryShare& high) {
    const BoundaryShare slope{(high.transfer - low.transfer) / 2, (high.load - low.load) / 2};
    if (std::abs(slope.transfer) > std::min(std::abs(low.transfer), std::abs(high.transfer))) return;
    low = {low.transfer - slope.transfer, low.load - slope.load};
    high = {high.transfer + slope.transfer, high.load + slope.load};
}

BoundaryShares sampled_shares(const Model& model, Boundary::Rule rule, const FaceShape& face) {
    BoundaryShares shares = halfway_to_corners(model, rule, face);
    for (int number = 0; number < face.tangents(); ++number) {
        for (int low = 0; low < face.corners(); ++low) {
            if ((low >> number & 1) == 0) extend_to_ends(shares[low], shares[low + (1 << number)]);
        }
    }
    for (int number = 0; number < face.tangents(); ++number) {
        const double tilt = tilt_along(model, face, face.tangent(number));
        for (int corner = 0; corner < face.corners(); ++corner) {
            const double factor = (corner >> number & 1) == 1 ? 1 + tilt : 1 - tilt;
            shares[corner] = {shares[corner].transfer * factor, shares[corner].load * factor};
        }
    }
    return shares;
}

void take_integrated(const Model& model, const FaceShape& face, CutFace::Corners corners, double BoundaryShare::*part,
                     BoundaryShares& shares) {
    for (int number = 0; number < face.tangents(); ++number)
        tilt_shares(corners, number, tilt_along(model, face, face.tangent(number)));
    for (int corner = 0; corner < face.corners(); ++corner) shares[corner].*part = corners[corner];
}

}  // namespace

bool has_shares(const Boundary& boundary, Boundary::Rule rule) {
    const BoundaryCondition& entry = boundary.entries()[rule.entry];
    return !rule.is_fixed && (entry.b.constant() != 0.0 || entry.c.constant() != 0.0);
}

void for_each_share(const Model& model, const Face& face, const FaceShape& shape,
                    const std::function<void(int, const BoundaryShares&)>& visit) {
    const Boundary::Rule rule = model.boundary.rule_on(face);
    bool is_due = has_shares(model.boundary, rule);
    for (const CutFace& cut : model.boundary.cuts_on(face)) {
        const bool is_own = cut.entry == rule.entry && std::exchange(is_due, false);
        const bool is_whole = cut.load && (cut.transfer || model.boundary.entries()[cut.entry].b.constant() == 0.0);
        BoundaryShares shares = is_own && !is_whole ? sampled_shares(model, rule, shape) : BoundaryShares{};
        if (cut.transfer) take_integrated(model, shape, *cut.transfer, &BoundaryShare::transfer, shares);
        if (cut.load) take_integrated(model, shape, *cut.load, &BoundaryShare::load, shares);
        visit(cut.entry, shares);
        if (!cut.stands_in_for) continue;
        BoundaryShares rest = sampled_shares(model, rule, shape);
        for (int corner = 0; corner < shape.corners(); ++corner)
            rest[corner] = {rest[corner].transfer - shares[corner].transfer, rest[corner].load - shares[corner].load};
        visit(*cut.stands_in_for, rest);
    }
    if (is_due) visit(rule.entry, sampled_shares(model, rule, shape));
}

BoundaryShares all_shares(const Model& model, const Face& face, const FaceShape& shape) {
    BoundaryShares sums{};
    for_each_share(model, face, shape, [&](int /*entry*/, const BoundaryShares& shares) {
        for (int corner = 0; corner < shape.corners(); ++corner)
            sums[corner] = {sums[corner].transfer + shares[corner].transfer, sums[corner].load + shares[corner].load};
    });
    return sums;
}

double conductivity_behind(const Model& model, const FaceShape& face) {
    return model.problem.equation.k[axis_of(face.side())].at(face.just_behind(), model.dimension());
}

}  // namespace lumr
