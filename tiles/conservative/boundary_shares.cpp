#include <lumr/tiles/conservative/boundary_shares.hpp>

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/in_words.hpp>
#include <lumr/tiles/laws/inflows.hpp>
#include <lumr/tiles/model/link.hpp>

namespace lumr {
namespace {

/// Of the cell behind a face, along an axis of the boundary.
double tilt_along(const Model& model, const FaceShape& face, int axis) {
    const Equation& equation = model.problem.equation;
    if (!model.tilts_downstream(axis) || equation.b[axis].constant() == 0.0) return 0;
    const auto behind = [&](const Coefficient& part) { return part.at(face.centre_behind(), model.dimension()); };
    const double h = face.grid().spacing(axis);
    return cell_link(model.convection, behind(equation.k[axis]) / h, behind(equation.b[axis]), behind(equation.c) * h)
        .tilt;
}

/// The data are taken halfway to each corner, never on an edge where they may jump or be singular.
BoundaryShares halfway_to_corners(const Model& model, const Boundary& boundary, Boundary::Rule rule,
                                  const FaceShape& face) {
    const BoundaryCondition& entry = boundary.entries()[rule.entry];
    const bool k_cancels =
        entry.kind == BoundaryCondition::Kind::flux || entry.kind == BoundaryCondition::Kind::transfer;
    const double k = k_cancels ? 1 : conductivity_behind(model, face);
    BoundaryShares shares{};
    for (int corner = 0; corner < face.corners(); ++corner) {
        const Position point = face.towards(corner, 0.5);
        const RobinForm form = boundary.form(rule, point, k);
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

BoundaryShares sampled_shares(const Model& model, const Boundary& boundary, Boundary::Rule rule,
                              const FaceShape& face) {
    BoundaryShares shares = halfway_to_corners(model, boundary, rule, face);
    for (int number = 0; number < face.tangents(); ++number) {
        for (int low = 0; low < face.corners(); ++low) {
            if ((low >> number & 1) == 0) extend_to_ends(shares[low], shares[low + (1 << number)]);
        }
    }
    const auto multiply = [&](int corner, double factor) {
        shares[corner] = {shares[corner].transfer * factor, shares[corner].load * factor};
    };
    for (int number = 0; number < face.tangents(); ++number) {
        const double tilt = tilt_along(model, face, face.tangent(number));
        for (int corner = 0; corner < face.corners(); ++corner)
            multiply(corner, (corner >> number & 1) == 1 ? 1 + tilt : 1 - tilt);
    }
    for (int corner = 0; model.geometry() != Geometry::cartesian && corner < face.corners(); ++corner)
        multiply(corner, face.corner_area(corner, model.geometry()) / face.corner_area(corner, Geometry::cartesian));
    return shares;
}

void take_integrated(const Model& model, const FaceShape& face, CutFace::Corners corners, double BoundaryShare::*part,
                     BoundaryShares& shares) {
    for (int number = 0; number < face.tangents(); ++number)
        tilt_shares(corners, number, tilt_along(model, face, face.tangent(number)));
    for (int corner = 0; corner < face.corners(); ++corner) shares[corner].*part = corners[corner];
}

void for_each_share_of(const Model& model, const Boundary& boundary, const Face& face, const FaceShape& shape,
                       const ShareVisit& visit) {
    const Boundary::Rule rule = boundary.rule_on(face);
    bool is_due = has_shares(boundary, rule);
    for (const CutFace& cut : boundary.cuts_on(face)) {
        const bool is_own = cut.entry == rule.entry && std::exchange(is_due, false);
        const bool is_whole = cut.load && (cut.transfer || boundary.entries()[cut.entry].b.constant() == 0.0);
        BoundaryShares shares = is_own && !is_whole ? sampled_shares(model, boundary, rule, shape) : BoundaryShares{};
        if (cut.transfer) take_integrated(model, shape, *cut.transfer, &BoundaryShare::transfer, shares);
        if (cut.load) take_integrated(model, shape, *cut.load, &BoundaryShare::load, shares);
        visit(cut.entry, shares);
        if (!cut.stands_in_for) continue;
        BoundaryShares rest = sampled_shares(model, boundary, rule, shape);
        for (int corner = 0; corner < shape.corners(); ++corner)
            rest[corner] = {rest[corner].transfer - shares[corner].transfer, rest[corner].load - shares[corner].load};
        visit(*cut.stands_in_for, rest);
    }
    if (is_due) visit(rule.entry, sampled_shares(model, boundary, rule, shape));
}

/// The component of b across a face, at a share of the depth behind it: at its middle, or its mean if it is cut.
double b_behind(const Model& model, const FaceShape& face, double share) {
    const int normal = axis_of(face.side());
    const features::Subject& b = model.subjects.b(normal);
    const Position behind = face.just_behind(share);
    if (!b.cuts_nothing() && model.dimension() > 1) {
        Index at = face.node(0);
        at[normal] = 0;
        const features::Box box =
            features::Patch(model.tessellation, face.grid(), face.side()).cell(at).with(normal, behind[normal]);
        if (b.cuts(box)) return b.mean(box).values[0];
    }
    return b.values().at(behind, model.dimension());
}

BoundaryShares carried_by(const Model& model, const FaceShape& face, double b) {
    BoundaryShares shares{};
    for (int corner = 0; corner < face.corners(); ++corner)
        shares[corner].transfer = (is_high(face.side()) ? b : -b) * face.corner_area(corner, model.geometry());
    return shares;
}

/// The entry at the middle of the face gets all that no other does.
void for_each_carried(const Model& model, const Face& face, const FaceShape& shape, const ShareVisit& visit) {
    const int own = model.boundary.entry_on(face);
    BoundaryShares rest = carried_shares(model, shape);
    for (const CutFace& cut : model.boundary.cuts_on(face)) {
        if (!cut.carried || cut.entry == own) continue;
        const BoundaryShares part = carried_by(model, shape, *cut.carried);
        for (int corner = 0; corner < shape.corners(); ++corner) rest[corner].transfer -= part[corner].transfer;
        visit(cut.entry, part);
    }
    visit(own, rest);
}

}  // namespace

bool has_shares(const Boundary& boundary, Boundary::Rule rule) {
    const BoundaryCondition& entry = boundary.entries()[rule.entry];
    return !rule.is_fixed && (entry.b.constant() != 0.0 || entry.c.constant() != 0.0);
}

void for_each_share(const Model& model, const Face& face, const FaceShape& shape, const ShareVisit& visit) {
    for_each_share_of(model, model.boundary, face, shape, visit);
}

BoundaryShares all_shares(const Model& model, const Face& face, const FaceShape& shape) {
    BoundaryShares sums{};
    for_each_share(model, face, shape, [&](int /*entry*/, const BoundaryShares& shares) {
        for (int corner = 0; corner < shape.corners(); ++corner)
            sums[corner] = {sums[corner].transfer + shares[corner].transfer, sums[corner].load + shares[corner].load};
    });
    return sums;
}

BoundaryShares carried_shares(const Model& model, const FaceShape& face) {
    // b is extended to the face from just behind it, so that a region may end there, and a wall lets nothing out.
    constexpr double inset = 1e-6;
    return carried_by(model, face, 2 * b_behind(model, face, inset) - b_behind(model, face, 2 * inset));
}

void for_each_inflow(const Model& model, const Face& face, const FaceShape& shape,
                     const std::function<double(const Index&)>& u, const ShareVisit& visit) {
    if (!model.laws || !model.laws->areas) return;
    for_each_share_of(model, *model.laws->areas, face, shape, [&](int entry, const BoundaryShares& areas) {
        const InflowLaw& law = model.laws->inflows[entry];
        if (!law) return;
        const RoughFaces& rough = model.laws->rough_faces.at(entry);
        const auto amount_at = [&](int corner, double here) -> Inflow {
            if (!rough.is_rough(face)) {
                const Inflow sampled = law(shape, shape.towards(corner, 0.5), here);
                return {sampled.value * areas[corner].load, sampled.slope * areas[corner].load};
            }
            const auto integral = [&](double Inflow::*part) {
                return rough.integral(face, density_of(law, shape, here, part), model.subjects)[corner];
            };
            return {integral(&Inflow::value), integral(&Inflow::slope)};
        };
        BoundaryShares shares{};
        for (int corner = 0; corner < shape.corners(); ++corner) {
            const double here = u(shape.node(corner));
            const auto [value, slope] = amount_at(corner, here);
            shares[corner] = {-slope, value - slope * here};
        }
        visit(entry, shares);
    });
}

void for_each_flow(const Model& model, const Face& face, const FaceShape& shape,
                   const std::function<double(const Index&)>& u, const ShareVisit& visit) {
    for_each_share(model, face, shape, visit);
    for_each_inflow(model, face, shape, u, visit);
    if (has_conservative_advection(model.problem.equation)) for_each_carried(model, face, shape, visit);
}

double conductivity_behind(const Model& model, const FaceShape& face) {
    return model.problem.equation.k[axis_of(face.side())].at(face.just_behind(), model.dimension());
}

}  // namespace lumr
