// What takes heat away in proportion to u, on a part of a cell or a face: c, or the boundary's transfer. A weak one
// needs only its right share. A strong one holds u where it is, so its place and its size matter too.
#pragma once

#include <lumr/tiles/model/subjects.hpp>

namespace lumr {

/// An absorber on one cell or face.
class Absorber {
public:
    /// k is looked at on `behind`: the cell itself, or the face moved slightly inwards. Unless the `peak` of the
    /// strength is given, its bounds tell it.
    Absorber(const Subjects& subjects, const features::Subject& strength, const features::Box& place,
             const features::Box& behind, std::optional<double> peak = {});

    /// For `Conduction::integral`: the strength, if it cuts the place and may outweigh the conduction across it.
    [[nodiscard]] const features::Subject* holder() const { return holds_ ? &strength_ : nullptr; }

    /// Notes it if it is thin, and so strong that u in it differs from u at the corners.
    void note_if_lost(const Tessellation& tessellation) const;

private:
    const features::Subject& strength_;
    features::Box place_;
    double k_ = features::infinity;  ///< The least that was met.
    bool holds_ = false;
};

/// The same note for a law. Its `strength` is the slope by u of what it takes away, at the u that is found there.
void note_if_law_is_lost(const Tessellation& tessellation, const Subjects& subjects, const features::Subject& strength,
                         const features::Box& place, const features::Box& behind);

}  // namespace lumr
