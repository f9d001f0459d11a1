// The group /VTKHDF of a result file, by which ParaView and VTK read it: every cell of every tile as a quadrilateral.
// Its points are those of the stored values, in their order, so u is stored once.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <lumr/io/files/hdf5_file.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// The layout is a function of the tessellation alone, so the tiles may be written in any order, by any process.
class VtkMesh {
public:
    /// The tessellation must outlive this.
    explicit VtkMesh(const Tessellation& tessellation);

    /// The space that the datasets take.
    [[nodiscard]] std::uint64_t bytes() const;

    /// Lays out the group, with the existing dataset `values` as its u.
    void create(hdf5::File& file, const std::string& values) const;
    /// Fills in `count` tiles from the `first`, in the order of `Tessellation::tiles`.
    void write_tiles(hdf5::File& file, std::size_t first, std::size_t count) const;

private:
    /// What comes before a tile.
    struct Start {
        std::uint64_t points = 0;
        std::uint64_t cells = 0;
    };

    [[nodiscard]] bool needs_wide_indices() const;
    void write_points(hdf5::File& file, std::size_t first, std::size_t end) const;
    template <class Index>
    void write_cells(hdf5::File& file, std::size_t first, std::size_t end) const;

    const Tessellation* tessellation_;
    std::vector<TileId> tiles_;
    std::vector<Start> starts_;  ///< One for each tile, then the totals.
};

}  // namespace lumr
