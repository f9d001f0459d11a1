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
    /// Under conservative advection: the mean over the face of b across it, taken as 0 where the entry is not in force.
    std::optional<double> carried = {};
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
                                               Advection advection,
                                               const std::shared_ptr<features::Findings>& findings);

/// The faces on which the data of one entry are cut, for an inflow that reads u and so is integrated anew each time.
class RoughFaces {
public:
    /// From that entry and those after it. Their data, radiation included, must not read u. Refers to the tessellation.
    RoughFaces(const Tessellation& tessellation, std::span<const BoundaryCondition> from_entry_on,
               const Subjects& subjects);

    [[nodiscard]] bool is_rough(const Face& face) const;
    /// Over the part of such a face where the entry is in force. The density has no features but those of the data.
    [[nodiscard]] CutFace::Corners integral(const Face& face, const Coefficient& density,
                                            const Subjects& subjects) const;
    /// Whether it is rough, or the entry covers only a part of it.
    [[nodiscard]] bool is_cut(const Face& face) const { return faces_.contains({face.tile, face.side, face.at}); }
    [[nodiscard]] bool cuts_nothing() const { return faces_.empty(); }
    /// Notes a cut face on which an inflow with this slope by u is thin, and strong enough to hold u.
    void note_if_lost(const Face& face, const Coefficient& slope, const Subjects& subjects) const;
    [[nodiscard]] const features::Findings& findings() const { return *findings_; }

private:
    struct Cut {
        features::Box face;
        features::Box behind;
        bool is_rough;
    };

    [[nodiscard]] features::Subject in_force_on(Side side, const Coefficient& density) const;

    const Tessellation& tessellation_;
    std::vector<BoundaryCondition> entries_;
    std::shared_ptr<features::Findings> findings_;
    std::map<Side, features::Subject> shapes_;
    std::map<std::tuple<Index, Side, Index>, Cut> faces_;
};

}  // namespace lumr
