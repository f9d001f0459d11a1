// The group /VTKHDF of a result file, by which ParaView and VTK read it. It refers to the stored values, so u is stored
// once.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <lumr/io/files/hdf5_file.hpp>
#include <lumr/tiles/tessellation.hpp>

namespace lumr {

/// An image, which needs no mesh, if the tiles make one uniform grid in three dimensions. Otherwise every cell of every
/// tile, compressed.
class VtkMesh {
public:
    /// The tessellation must outlive this.
    explicit VtkMesh(const Tessellation& tessellation);

    /// No less than the space that the group takes, and than each time adds to it.
    [[nodiscard]] std::uint64_t most_bytes() const;
    static constexpr std::uint64_t bytes_of_time = 64;

    /// With the existing dataset `values` as its u, which has the tiles in the order of `Tessellation::places`: once,
    /// or for each of the `times`, which share one mesh.
    void write(hdf5::File& file, const std::string& values, const std::vector<double>& times) const;

private:
    [[nodiscard]] bool is_image() const;
    [[nodiscard]] bool needs_wide_indices() const;
    void write_image(hdf5::File& file, const std::string& values, std::uint64_t times) const;
    void write_steps(hdf5::File& file, const std::vector<double>& times) const;
    void write_points(hdf5::File& file) const;
    template <class Integer>
    void write_cells(hdf5::File& file) const;

    const Tessellation& tessellation_;
    std::vector<Index> places_;
    std::uint64_t corners_;  ///< Of a cell.
    std::uint64_t points_ = 0;
    std::uint64_t cells_ = 0;
};

}  // namespace lumr
