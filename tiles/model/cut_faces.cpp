#include <lumr/tiles/model/cut_faces.hpp>

#include <lumr/tiles/features/composite.hpp>
#include <lumr/tiles/features/thinness.hpp>
#include <lumr/tiles/model/absorbers.hpp>

namespace lumr {
namespace {

/// `density` where an entry holds on a side and no later one does, and 0 elsewhere.
Coefficient where_in_force(const Coefficient& density, std::span<const BoundaryCondition> from_entry_on, Side side) {
    const BoundaryCondition& entry = from_entry_on.front();
    if (!entry.applies_to(side) || entry.condition.constant() == 0.0 || density.constant() == 0.0) return 0.0;
    std::vector<features::Piece> later;
    for (const BoundaryCondition& other : from_entry_on.subspan(1)) {
        if (!other.applies_to(side) || other.condition.constant() == 0.0) continue;
        if (other.condition.constant()) return 0.0;
        later.push_back({other.condition, 0.0});
    }
    const Coefficient unless_later = features::piecewise(std::move(later), density);
    return entry.condition.constant()
               ? unless_later
               : features::piecewise({{entry.condition, unless_later}}, 0.0).labelled(entry.label);
}

/// The heat that enters is load - transfer * u, for each unit of area.
std::pair<Coefficient, Coefficient> transfer_and_load(const BoundaryCondition& entry, const Coefficient& k) {
    using enum BoundaryCondition::Kind;
    if (entry.kind == flux) return {0.0, entry.c};
    if (entry.kind == derivative) return {0.0, features::product(entry.c, k)};
    if (entry.kind == transfer) return {entry.b, features::product(entry.c, entry.b)};
    return {features::quotient(features::product(entry.b, k), entry.a),
            features::quotient(features::product(entry.c, k), entry.a)};
}

/// How far from a side, and in which direction, k is looked at.
double inset_for(const Tessellation& tessellation, const std::vector<Index>& tiles, Side side) {
    double depth = features::infinity;
    for (const Index& tile : tiles) depth = std::min(depth, tessellation.grid_at(tile).spacing(axis_of(side)));
    return (is_high(side) ? -FaceShape::inset : FaceShape::inset) * depth;
}

/// The normal's bit drops out of the corners' numbers.
CutFace::Corners on_face(int normal, const features::Corners& shares) {
    const int below = (1 << normal) - 1;
    CutFace::Corners corners{};
    for (int corner = 0; corner < FaceShape::most_corners; ++corner)
        corners[corner] = shares[(corner & below) | (corner & ~below) << 1];
    return corners;
}

class SideSurvey {
public:
    SideSurvey(const Tessellation& tessellation, const std::vector<Index>& tiles, Side side, const Subjects& subjects,
               std::shared_ptr<features::Findings> findings)
        : tessellation_(tessellation),
          subjects_(subjects),
          findings_(std::move(findings)),
          normal_(axis_of(side)),
          inset_(inset_for(tessellation, tiles, side)),
          ground_(features::surface_of(tessellation, tiles, side, subjects.search().samples / 4)),
          faces_(tiles.size()) {}

    [[nodiscard]] Coefficient k_across() const {
        return features::shifted(subjects_.k(normal_).values(), normal_, inset_);
    }

    /// Both densities are 0 where the entry is not in force.
    void integrate(int entry, const Coefficient& transfer_density, const Coefficient& load_density) {
        const features::Subject transfer = surveyed(transfer_density);
        const features::Subject load = surveyed(load_density).weighted(tessellation_.geometry());
        const features::Subject weighted_transfer = transfer.weighted(tessellation_.geometry());
        for (std::size_t tile = 0; tile < faces_.size(); ++tile) {
            const features::Patch& patch = ground_.cover[tile];
            const features::Patch behind = patch.shifted(normal_, inset_);
            std::vector<Index> cut = subjects_.cells_cut_by_k(behind);
            merge_cells(cut, transfer.cut_cells(patch));
            const std::vector<Index> with_transfer = transfer_density.constant() == 0.0 ? std::vector<Index>{} : cut;
            merge_cells(cut, load.cut_cells(patch));
            for (auto next = with_transfer.begin(); const Index& at : cut) {
                const features::Box box = patch.cell(at);
                const features::Conduction conduction = subjects_.conduction_in(behind.cell(at));
                const Absorber absorber(subjects_, transfer, box, behind.cell(at));
                absorber.note_if_lost(tessellation_);
                if (next != with_transfer.end() && *next == at) {
                    face(tile, at, entry).transfer =
                        on_face(normal_, conduction.integral(weighted_transfer, box, absorber.holder()));
                    ++next;
                }
                if (load_density.constant() != 0.0)
                    face(tile, at, entry).load = on_face(normal_, conduction.integral(load, box, absorber.holder()));
            }
        }
    }

    /// Marks the faces on which k or an entry's own data are cut, wherever the entry is in force.
    void find_roughness(int entry, const Coefficient& transfer_density, const Coefficient& load_density) {
        const features::Subject transfer = surveyed(transfer_density);
        const features::Subject load = surveyed(load_density);
        for (std::size_t tile = 0; tile < faces_.size(); ++tile) {
            const features::Patch& patch = ground_.cover[tile];
            for (auto& [key, cut] : faces_[tile]) {
                if (cut.entry != entry) continue;
                const features::Box box = patch.cell(cut.at);
                const features::Box behind = box.with(normal_, box.along[normal_] + inset_);
                cut.is_rough = transfer.cuts(box) || load.cuts(box) || subjects_.k_cuts(behind);
            }
        }
    }

    /// Marks the faces that a condition covers in part. With a `trouble`, notes that where it is thin.
    void find_cover(int entry, const Coefficient& in_force, std::string_view label, std::string_view trouble) {
        const features::Subject subject = surveyed(in_force);
        for (std::size_t tile = 0; tile < faces_.size(); ++tile) {
            for (const Index& at : subject.cut_cells(ground_.cover[tile])) {
                const features::Box box = ground_.cover[tile].cell(at);
                if (subject.mean(box).seen.high == 0) continue;
                face(tile, at, entry).is_covered = true;
                if (!trouble.empty() && !findings_->knows(label, trouble, box.centre()) &&
                    features::is_thin(in_force, tessellation_, box, 0.5, [](double value) { return value != 0; }))
                    findings_->note(label, trouble, box.centre());
            }
        }
    }

    /// On the faces that the first of these entries covers in part.
    void find_carried(int entry, std::span<const BoundaryCondition> from_entry_on, Side side) {
        const Coefficient across = features::shifted(subjects_.b(normal_).values(), normal_, inset_);
        const features::Subject b = surveyed(where_in_force(across, from_entry_on, side));
        for (std::size_t tile = 0; tile < faces_.size(); ++tile) {
            for (auto& [key, cut] : faces_[tile]) {
                if (cut.entry == entry && cut.is_covered)
                    cut.carried = b.mean(ground_.cover[tile].cell(cut.at)).values[0];
            }
        }
    }

    [[nodiscard]] std::vector<std::vector<CutFace>> faces() const {
        std::vector<std::vector<CutFace>> result(faces_.size());
        for (std::size_t tile = 0; tile < faces_.size(); ++tile) {
            for (const auto& [key, cut] : faces_[tile]) result[tile].push_back(cut);
        }
        return result;
    }

private:
    [[nodiscard]] features::Subject surveyed(const Coefficient& density) const {
        return {density, features::Subject::Role::density, ground_, findings_};
    }

    CutFace& face(std::size_t tile, const Index& at, int entry) {
        return faces_[tile]
            .try_emplace({ground_.cover[tile].cells().index_of(at), entry}, CutFace{at, entry})
            .first->second;
    }

    const Tessellation& tessellation_;
    const Subjects& subjects_;
    std::shared_ptr<features::Findings> findings_;
    int normal_;
    double inset_;
    features::Ground ground_;
    std::vector<std::map<std::pair<std::ptrdiff_t, int>, CutFace>> faces_;
};

}  // namespace

std::vector<Index> tiles_on_boundary(const Tessellation& tessellation, Side side) {
    std::vector<Index> tiles = tessellation.places();
    std::erase_if(tiles, [&](const Index& tile) { return !tessellation.is_on_boundary(tile, side); });
    return tiles;
}

std::vector<std::vector<CutFace>> cut_faces_on(const Tessellation& tessellation, const std::vector<Index>& tiles,
                                               Side side, const std::vector<BoundaryCondition>& entries,
                                               const std::vector<bool>& fix, const Subjects& subjects,
                                               Advection advection,
                                               const std::shared_ptr<features::Findings>& findings) {
    constexpr std::string_view fixed_trouble =
        "this entry is narrower than a cell, and a value holds on whole faces or not at all; use more cells there, or "
        "--adapt";
    constexpr std::string_view sampled_trouble =
        "this entry is narrower than a cell, and the phantom scheme takes it at points alone; use method auto, or more "
        "cells there";
    std::optional<SideSurvey> made;
    const auto survey = [&]() -> SideSurvey& {
        return made ? *made : made.emplace(tessellation, tiles, side, subjects, findings);
    };
    for (int number = 0; number < std::ssize(entries) && tessellation.dimension() > 1; ++number) {
        const auto from_here = std::span(entries).subspan(number);
        const BoundaryCondition& entry = entries[number];
        const Coefficient in_force = where_in_force(1.0, from_here, side);
        if (in_force.constant() == 0.0) continue;
        const bool is_integrated = !fix[number] && subjects.search().integrates;
        if (!in_force.constant()) {
            const std::string_view trouble = is_integrated ? "" : fix[number] ? fixed_trouble : sampled_trouble;
            survey().find_cover(number, in_force, entry.label, trouble);
            if (advection == Advection::conservative && subjects.b(axis_of(side)).values().constant() != 0.0)
                survey().find_carried(number, from_here, side);
        }
        if (!is_integrated || (entry.b.constant() == 0.0 && entry.c.constant() == 0.0)) continue;
        const auto [transfer, load] = transfer_and_load(entry, survey().k_across());
        survey().integrate(number, where_in_force(transfer, from_here, side), where_in_force(load, from_here, side));
        survey().find_roughness(number, transfer, load);
    }
    return made ? made->faces() : std::vector<std::vector<CutFace>>(tiles.size());
}

RoughFaces::RoughFaces(const Tessellation& tessellation, std::span<const BoundaryCondition> from_entry_on,
                       const Subjects& subjects)
    : tessellation_(tessellation),
      entries_(from_entry_on.begin(), from_entry_on.end()),
      findings_(std::make_shared<features::Findings>(tessellation)) {
    using features::sum;
    const BoundaryCondition& entry = entries_.front();
    const Coefficient radiation = entry.radiation ? sum(entry.radiation->emissivity, entry.radiation->ambient) : 0.0;
    for (const Side side : sides_in(tessellation.dimension())) {
        const std::vector<Index> tiles = tiles_on_boundary(tessellation, side);
        if (tessellation.dimension() == 1 || tiles.empty()) continue;
        const int normal = axis_of(side);
        const double inset = inset_for(tessellation, tiles, side);
        const auto [transfer, load] =
            transfer_and_load(entry, features::shifted(subjects.k(normal).values(), normal, inset));
        const Coefficient data = sum(sum(transfer, load), radiation);
        const Coefficient in_force = where_in_force(data.constant() ? 1.0 : data, entries_, side);
        if (in_force.constant()) continue;
        const features::Ground ground = features::surface_of(tessellation, tiles, side, subjects.search().samples / 4);
        const features::Subject shape(in_force, features::Subject::Role::density, ground, findings_);
        shapes_[side] = shape.remembering();
        for (std::size_t tile = 0; tile < tiles.size(); ++tile) {
            const features::Patch& patch = ground.cover[tile];
            const features::Patch behind = patch.shifted(normal, inset);
            for (const Index& at : shape.cut_cells(patch))
                faces_[{tiles[tile], side, at}] = {patch.cell(at), behind.cell(at), !data.constant()};
        }
    }
}

bool RoughFaces::is_rough(const Face& face) const {
    return is_cut(face) && faces_.at({face.tile, face.side, face.at}).is_rough;
}

features::Subject RoughFaces::in_force_on(Side side, const Coefficient& density) const {
    return shapes_.at(side).with_values(where_in_force(density, entries_, side));
}

CutFace::Corners RoughFaces::integral(const Face& face, const Coefficient& density, const Subjects& subjects) const {
    const Cut& cut = faces_.at({face.tile, face.side, face.at});
    const features::Subject here = in_force_on(face.side, density).weighted(tessellation_.geometry());
    return on_face(axis_of(face.side), subjects.conduction_in(cut.behind).integral(here, cut.face));
}

void RoughFaces::note_if_lost(const Face& face, const Coefficient& slope, const Subjects& subjects) const {
    const Cut& cut = faces_.at({face.tile, face.side, face.at});
    note_if_law_is_lost(tessellation_, subjects, in_force_on(face.side, slope), cut.face, cut.behind);
}

}  // namespace lumr
