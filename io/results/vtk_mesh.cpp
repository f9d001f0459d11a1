#include <lumr/io/results/vtk_mesh.hpp>

#include <algorithm>
#include <array>
#include <limits>

#include <lumr/io/files/chunked_dataset.hpp>
#include <lumr/tiles/domain/extent.hpp>
#include <lumr/tiles/domain/tile_lines.hpp>

namespace lumr {
namespace {

/// VTK's numbers for a line, a quadrilateral and a hexahedron, and the order in which it takes their corners.
constexpr std::array<std::uint8_t, max_axes> vtk_cell_types{3, 9, 12};
constexpr std::array vtk_corners{0, 1, 3, 2, 4, 5, 7, 6};

}  // namespace

VtkMesh::VtkMesh(const Tessellation& tessellation)
    : tessellation_(tessellation), places_(tessellation.places()), corners_(1U << tessellation.dimension()) {
    for (const Index& place : places_) {
        const Extent nodes = nodes_of(tessellation.grid_at(place));
        points_ += nodes.point_count();
        cells_ += nodes.all_cells().point_count();
    }
}

bool VtkMesh::is_image() const {
    // The reader of VTK 9.1 corrupts its heap on any image that is flat.
    if (tessellation_.dimension() < max_axes) return false;
    // HDF5 takes some 100 bytes and 0.1 ms for each tile of a view.
    constexpr std::size_t most_tiles = 1 << 15;
    const std::vector<int>& levels = tessellation_.levels();
    if (std::ranges::count(levels, levels.front()) != std::ssize(levels) || levels.size() > most_tiles) return false;
    for (int axis = 0; axis < max_axes; ++axis) {
        if (unevenness(tessellation_.lines(axis)) > 1 + 1e-9) return false;
    }
    return true;
}

bool VtkMesh::needs_wide_indices() const {
    // No tile has more points than its cells have corners.
    return corners_ * cells_ > std::numeric_limits<int>::max();
}

std::uint64_t VtkMesh::most_bytes() const {
    if (is_image()) return 256 * places_.size();
    const std::uint64_t index = needs_wide_indices() ? sizeof(std::int64_t) : sizeof(int);
    const std::uint64_t plain = points_ * max_axes * sizeof(double) + (cells_ + 1) * ((corners_ + 1) * index + 2);
    return plain + plain / 64;
}

void VtkMesh::write(hdf5::File& file, const std::string& values, const std::vector<double>& times) const {
    if (is_image()) {
        write_image(file, values, times.size());
    } else {
        // One piece: VTK merges the pieces of a file one by one, at a cost that grows with the square of their number.
        file.write("VTKHDF/NumberOfPoints", std::vector{static_cast<std::int64_t>(points_)});
        file.write("VTKHDF/NumberOfCells", std::vector{static_cast<std::int64_t>(cells_)});
        file.write("VTKHDF/NumberOfConnectivityIds", std::vector{static_cast<std::int64_t>(corners_ * cells_)});
        write_points(file);
        needs_wide_indices() ? write_cells<std::int64_t>(file) : write_cells<int>(file);
        file.link(values, "VTKHDF/PointData/u");
    }
    if (!times.empty()) write_steps(file, times);
    file.write_attribute("VTKHDF", "Version", std::vector{times.empty() ? 1 : 2, 0});
    file.write_attribute("VTKHDF", "Type", is_image() ? "ImageData" : "UnstructuredGrid");
    file.write_attribute("VTKHDF/PointData", "Scalars", "u");
}

void VtkMesh::write_steps(hdf5::File& file, const std::vector<double>& times) const {
    const auto multiples_of = [&](std::uint64_t step) {
        std::vector<std::int64_t> multiples;
        for (std::size_t k = 0; k < times.size(); ++k) multiples.push_back(static_cast<std::int64_t>(k * step));
        return multiples;
    };
    file.write("VTKHDF/Steps/Values", times);
    file.write_attribute("VTKHDF/Steps", "NSteps", std::vector{static_cast<int>(times.size())});
    // The u of an image has an axis for the time, and that of a mesh is one long list.
    file.write("VTKHDF/Steps/PointDataOffsets/u", multiples_of(is_image() ? 1 : points_));
    if (is_image()) return;
    const std::vector<std::int64_t> zeros(times.size(), 0);
    file.write("VTKHDF/Steps/NumberOfParts", std::vector<std::int64_t>(times.size(), 1));
    file.write("VTKHDF/Steps/PartOffsets", zeros);
    file.write("VTKHDF/Steps/PointOffsets", zeros);
    file.write("VTKHDF/Steps/CellOffsets", zeros, {times.size(), 1});
    file.write("VTKHDF/Steps/ConnectivityIdOffsets", zeros, {times.size(), 1});
    file.write("VTKHDF/Steps/CellDataOffsets/level", zeros);
}

void VtkMesh::write_image(hdf5::File& file, const std::string& values, std::uint64_t times) const {
    const UniformGrid tile = tessellation_.grid_at({});
    // HDF5 lists the slowest axis first, which is the time if there is one.
    const auto shape_by = [&](std::uint64_t in_time, const auto& along) {
        hdf5::Shape shape;
        if (times > 0) shape.push_back(in_time);
        for (int axis = max_axes - 1; axis >= 0; --axis) shape.push_back(along(axis));
        return shape;
    };
    const auto all_cells = [&](int axis) { return tile.cells[axis] * tessellation_.tile_counts()[axis]; };
    std::vector<hdf5::File::Piece> pieces;
    for (const Index& place : places_) {
        pieces.push_back({shape_by(0, [&](int axis) { return place[axis] * tile.cells[axis]; }),
                          shape_by(times, [&](int axis) { return tile.cells[axis] + 1; }),
                          pieces.size() * tile.point_count(), times > 0 ? points_ : 0});
    }
    file.create_view("VTKHDF/PointData/u", shape_by(times, [&](int axis) { return all_cells(axis) + 1; }), "/" + values,
                     pieces);

    std::vector<int> whole;
    std::vector<double> spacing;
    for (int axis = 0; axis < max_axes; ++axis) {
        whole.insert(whole.end(), {0, static_cast<int>(all_cells(axis))});
        spacing.push_back((tessellation_.lines(axis).back() - tile.low[axis]) / static_cast<double>(all_cells(axis)));
    }
    file.write_attribute("VTKHDF", "WholeExtent", whole);
    file.write_attribute("VTKHDF", "Origin", std::vector(tile.low.begin(), tile.low.end()));
    file.write_attribute("VTKHDF", "Spacing", spacing);
    file.write_attribute("VTKHDF", "Direction", std::vector<double>{1, 0, 0, 0, 1, 0, 0, 0, 1});
}

void VtkMesh::write_points(hdf5::File& file) const {
    hdf5::ChunkedDataset<double> points(file, "VTKHDF/Points", {points_, max_axes});
    for (const Index& place : places_) {
        const UniformGrid grid = tessellation_.grid_at(place);
        for_each_point(nodes_of(grid), [&](const Index& node) {
            for (const double coordinate : grid.point(node)) points.add(coordinate);
        });
    }
}

template <class Integer>
void VtkMesh::write_cells(hdf5::File& file) const {
    hdf5::ChunkedDataset<Integer> connectivity(file, "VTKHDF/Connectivity", {corners_ * cells_});
    hdf5::ChunkedDataset<Integer> ends(file, "VTKHDF/Offsets", {cells_ + 1});
    hdf5::ChunkedDataset<std::uint8_t> types(file, "VTKHDF/Types", {cells_});
    hdf5::ChunkedDataset<std::uint8_t> levels(file, "VTKHDF/CellData/level", {cells_});
    std::uint64_t first_point = 0;
    std::uint64_t end = 0;
    ends.add(0);
    for (const Index& place : places_) {
        const UniformGrid grid = tessellation_.grid_at(place);
        for_each_point(nodes_of(grid).all_cells(), [&](const Index& cell) {
            for (const int corner : std::span(vtk_corners).first(corners_))
                connectivity.add(static_cast<Integer>(first_point + grid.index_of(cell + corner_step(corner))));
            ends.add(static_cast<Integer>(end += corners_));
            types.add(vtk_cell_types[grid.dimension - 1]);
            levels.add(static_cast<std::uint8_t>(tessellation_.level_at(place)));
        });
        first_point += grid.point_count();
    }
}

}  // namespace lumr
