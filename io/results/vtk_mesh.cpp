#include <lumr/io/results/vtk_mesh.hpp>

#include <algorithm>
#include <array>
#include <limits>

#include <lumr/tiles/domain/sides.hpp>

namespace lumr {
namespace {

constexpr std::uint8_t vtk_quad = 9;
constexpr std::uint64_t corners = 4;
constexpr std::uint64_t coordinates = 3;

template <class Index>
void create_indices(hdf5::File& file, std::uint64_t cells) {
    file.create<Index>("VTKHDF/Connectivity", {corners * cells});
    file.create<Index>("VTKHDF/Offsets", {cells + 1});
    file.write_part("VTKHDF/Offsets", 0, std::vector<Index>{0});
}

}  // namespace

VtkMesh::VtkMesh(const Tessellation& tessellation)
    : tessellation_(&tessellation), tiles_(tessellation.tiles()), starts_(1) {
    for (const TileId id : tiles_) {
        const Counts cells = tessellation.grid(id).cells;
        const Start last = starts_.back();
        starts_.push_back({last.points + point_count(cells), last.cells + 1ULL * cells.x * cells.y});
    }
}

bool VtkMesh::needs_wide_indices() const {
    // No tile has more points than its cells have corners.
    return corners * starts_.back().cells > std::numeric_limits<int>::max();
}

std::uint64_t VtkMesh::bytes() const {
    const auto [points, cells] = starts_.back();
    const std::uint64_t index = needs_wide_indices() ? sizeof(std::int64_t) : sizeof(int);
    return points * coordinates * sizeof(double) + (cells + 1) * ((corners + 1) * index + 2 * sizeof(std::uint8_t));
}

void VtkMesh::create(hdf5::File& file, const std::string& values) const {
    const auto [points, cells] = starts_.back();
    // One piece: VTK merges the pieces of a file one by one, at a cost that grows with the square of their number.
    file.write("VTKHDF/NumberOfPoints", std::vector{static_cast<std::int64_t>(points)});
    file.write("VTKHDF/NumberOfCells", std::vector{static_cast<std::int64_t>(cells)});
    file.write("VTKHDF/NumberOfConnectivityIds", std::vector{static_cast<std::int64_t>(corners * cells)});
    file.write_attribute("VTKHDF", "Version", std::vector{1, 0});
    file.write_attribute("VTKHDF", "Type", "UnstructuredGrid");

    file.create<double>("VTKHDF/Points", {points, coordinates});
    file.create<std::uint8_t>("VTKHDF/Types", {cells});
    file.create<std::uint8_t>("VTKHDF/CellData/level", {cells});
    needs_wide_indices() ? create_indices<std::int64_t>(file, cells) : create_indices<int>(file, cells);
    file.link(values, "VTKHDF/PointData/u");
    file.write_attribute("VTKHDF/PointData", "Scalars", "u");
}

void VtkMesh::write_tiles(hdf5::File& file, std::size_t first, std::size_t count) const {
    const std::size_t end = first + count;
    write_points(file, first, end);
    needs_wide_indices() ? write_cells<std::int64_t>(file, first, end) : write_cells<int>(file, first, end);
}

void VtkMesh::write_points(hdf5::File& file, std::size_t first, std::size_t end) const {
    std::vector<double> points(coordinates * (starts_[end].points - starts_[first].points));
    double* point = points.data();
    for (std::size_t tile = first; tile < end; ++tile) {
        const TileGrid grid = tessellation_->grid(tiles_[tile]);
        for (int j = 0; j <= grid.cells.y; ++j) {
            for (int i = 0; i <= grid.cells.x; ++i, point += coordinates) {
                point[0] = grid.x(i);
                point[1] = grid.y(j);
            }
        }
    }
    file.write_part("VTKHDF/Points", starts_[first].points, points);
}

template <class Index>
void VtkMesh::write_cells(hdf5::File& file, std::size_t first, std::size_t end) const {
    const std::uint64_t start = starts_[first].cells;
    const std::uint64_t count = starts_[end].cells - start;
    std::vector<Index> connectivity(corners * count);
    std::vector<Index> ends(count);
    std::vector<std::uint8_t> levels;
    std::uint64_t cell = 0;
    for (std::size_t tile = first; tile < end; ++tile) {
        const Counts cells = tessellation_->grid(tiles_[tile]).cells;
        const Index row = cells.x + 1;
        for (int j = 0; j < cells.y; ++j) {
            for (int i = 0; i < cells.x; ++i, ++cell) {
                const Index low = static_cast<Index>(starts_[tile].points) + j * row + i;
                std::ranges::copy(std::array{low, low + 1, low + row + 1, low + row}, &connectivity[corners * cell]);
                ends[cell] = static_cast<Index>(corners * (start + cell + 1));
            }
        }
        levels.resize(cell, static_cast<std::uint8_t>(tessellation_->level(tiles_[tile])));
    }
    file.write_part("VTKHDF/Connectivity", corners * start, connectivity);
    file.write_part("VTKHDF/Offsets", start + 1, ends);
    file.write_part("VTKHDF/Types", start, std::vector(count, vtk_quad));
    file.write_part("VTKHDF/CellData/level", start, levels);
}

}  // namespace lumr
