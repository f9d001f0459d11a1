// The faces on the boundary that an entry covers in part, or on which its data or k vary too much for a few samples.
#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include <lumr/tiles/domain/faces.hpp>
#include <lumr/tiles/model/subjects.hpp>

namespace lumr {

/// What one entry gives to the corners of one face, as in `BoundaryShare`. A part that is not cut has no value.
struct CutFace {
    using Corners = std::array<double, FaceShape::most_corners>;

    Index at = {};
    int entry = 0;
    std::optional<Corners> transfer = {};
    std::optional<Corners> load = {};
    bool is_covered = false;  ///< Whether the entry's condition holds anywhere on the face.
    bool is_rough = false;    ///< Whether it would be cut even if the entry covered all of it.
    /// A value holds on whole faces alone. Where one covers a part of this, the entry's condition takes its place, and
    /// what passes there counts to the outflow of that value's entry.
    std::optional<int> stands_in_for = {};
};

/// Those that have this side on the boundary.
std::vector<Index> tiles_on_boundary(const Tessellation& tessellation, Side side);

/// Finds them on one side of each of these tiles, in the order of the faces. Entries that `fix` u cannot share a face,
/// so those that are narrower than one go to `findings`.
std::vector<std::vector<CutFace>> cut_faces_on(const Tessellation& tessellation, const std::vector<Index>& tiles,
                                               Side side, const std::vector<BoundaryCondition>& entries,
                                               const std::vector<bool>& fix, const Subjects& subjects,
                                               const std::shared_ptr<features::Findings>& findings);

/// The faces on which the data of one entry are cut, for an inflow that reads u and so is integrated anew each time.
class RoughFaces {
public:
    /// From that entry and those after it. Their data, radiation included, must not read u.
    RoughFaces(const Tessellation& tessellation, std::span<const BoundaryCondition> from_entry_on,
               const Subjects& subjects);

    [[nodiscard]] bool has(const Face& face) const { return faces_.contains({face.tile, face.side, face.at}); }
    /// Over the part of such a face where the entry is in force. The density has no features but those of the data.
    [[nodiscard]] CutFace::Corners integral(const Face& face, const Coefficient& density,
                                            const Subjects& subjects) const;
    [[nodiscard]] const features::Findings& findings() const { return *findings_; }

private:
    struct Boxes {
        features::Box face;
        features::Box behind;
    };

    std::vector<BoundaryCondition> entries_;
    std::shared_ptr<features::Findings> findings_;
    std::map<Side, features::Subject> shapes_;
    std::map<std::tuple<Index, Side, Index>, Boxes> faces_;
};

}  // namespace lumr
