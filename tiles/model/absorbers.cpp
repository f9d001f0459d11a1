#include <lumr/tiles/model/absorbers.hpp>

#include <bit>

#include <lumr/tiles/features/thinness.hpp>

namespace lumr {

Absorber::Absorber(const Subjects& subjects, const features::Subject& strength, const features::Box& place,
                   const features::Box& behind, std::optional<double> peak)
    : strength_(strength), place_(place) {
    if (!strength.cuts(place)) return;
    if (!peak) peak = strength.largest_in(place);
    const bool is_face = std::popcount(place.axes()) < place.dimension;
    for (int axis = 0; axis < place.dimension; ++axis) {
        if (!place.spans(axis)) continue;
        const double k = subjects.k(axis).mean(behind).seen.low;
        const double width = place.along[axis].width();
        k_ = std::min(k_, k);
        holds_ = holds_ || *peak * (is_face ? width : width * width) > k;
    }
}

void Absorber::note_if_lost(const Tessellation& tessellation) const {
    constexpr std::string_view trouble =
        "it is thinner than a cell and so strong that its size matters, so it takes away too much; use more cells "
        "there, or --adapt";
    constexpr double harmless = 0.1;  // Of the conductance around it, which takes a few per cent off its flow.
    if (!holds_) return;
    const std::string_view source = strength_.source_in(place_);
    if (strength_.findings().knows(source, trouble, place_.centre())) return;
    const features::Means found = strength_.mean(place_);
    const double total = std::abs(found.values[0]) * place_.measure();
    const double peak = found.seen.largest();
    if (total == 0) return;
    // What leads to a small body has a conductance of k / h on a line, k in a plane, and k times its size in space.
    const double size = place_.dimension == 3 ? std::pow(total / peak, 1.0 / std::popcount(place_.axes()))
                                              : place_.along[std::countr_zero(place_.axes())].width();
    if (total > harmless * k_ * std::pow(size, place_.dimension - 2) &&
        is_thin(strength_.values(), tessellation, place_, 0.5,
                [&](double value) { return std::abs(value) > peak / 2; }))
        strength_.findings().note(source, trouble, place_.centre());
}

void note_if_law_is_lost(const Tessellation& tessellation, const Subjects& subjects, const features::Subject& strength,
                         const features::Box& place, const features::Box& behind) {
    Absorber(subjects, strength, place, behind, strength.mean(place).seen.largest()).note_if_lost(tessellation);
}

}  // namespace lumr
