#include <lumr/io/meshes/mesh_result.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/io/files/atomic_file.hpp>
#include <lumr/io/files/chunked_dataset.hpp>
#include <lumr/io/files/words.hpp>
#include <lumr/problems/meshes/simplex_geometry.hpp>

namespace lumr {
namespace {

/// The arrays by which both of VTK's formats describe a mesh.
struct UnstructuredGrid {
    std::vector<double> points;
    std::vector<std::int64_t> connectivity;
    std::vector<std::int64_t> offsets = {0};  ///< Where each cell starts, and where the last ends.
    std::vector<std::uint8_t> types;

    explicit UnstructuredGrid(const SimplexMesh& mesh) {
        constexpr std::uint8_t vtk_triangle = 5;
        constexpr std::uint8_t vtk_tetrahedron = 10;
        types.assign(mesh.cells.size(), mesh.dimension == 3 ? vtk_tetrahedron : vtk_triangle);
        for (const Position& point : mesh.points) points.insert(points.end(), point.begin(), point.end());
        for (SimplexMesh::Cell cell : mesh.cells) {
            // VTK's integrals count a left-handed cell as negative.
            if (simplex_of(mesh, cell).signed_volume() < 0) std::swap(cell[0], cell[1]);
            connectivity.insert(connectivity.end(), cell.begin(), cell.begin() + mesh.dimension + 1);
            offsets.push_back(std::ssize(connectivity));
        }
    }
};

void check_point_data(const SimplexMesh& mesh, const std::vector<PointData>& data) {
    for (const auto& [name, components, values] : data) {
        if (name.empty() || name.find_first_of("/.") != std::string::npos || name != printable(name) ||
            std::ranges::count(data, name, &PointData::name) > 1) {
            throw InputError(
                fmt::format("'{}' cannot name point data; give each its own name, without / or .", printable(name)));
        }
        if (components < 1 || values.size() != components * mesh.points.size()) {
            throw InputError(fmt::format("'{}' has {} values for {} points with {} components", name, values.size(),
                                         mesh.points.size(), components));
        }
    }
}

template <class Number>
void write_vtkhdf_array(hdf5::File& file, const std::string& name, const std::vector<Number>& values,
                        std::uint64_t components = 1) {
    hdf5::Shape shape{values.size() / components};
    if (components > 1) shape.push_back(components);
    hdf5::ChunkedDataset<Number> dataset(file, "VTKHDF/" + name, shape);
    for (const Number value : values) dataset.add(value);
}

void save_vtkhdf(const std::filesystem::path& path, const UnstructuredGrid& grid, const std::vector<PointData>& data) {
    constexpr std::uint64_t structure_bytes = 1 << 16;
    std::uint64_t bytes = sizeof(double) * (grid.points.size() + grid.connectivity.size() + 2 * grid.offsets.size());
    for (const PointData& each : data) bytes += sizeof(double) * each.values.size() + each.name.size();
    bytes += bytes / 64 + structure_bytes * (1 + data.size());  // Compression can add a little.

    // HDF5 must never meet a full disk: the space is tried before it starts, and again when it has emptied the file.
    AtomicFile aside(path);
    aside.reserve(bytes);
    try {
        hdf5::File file(aside.path(), hdf5::File::Mode::create);
        aside.reserve(bytes);
        file.write("VTKHDF/NumberOfPoints", std::vector<std::int64_t>{std::ssize(grid.points) / max_axes});
        file.write("VTKHDF/NumberOfCells", std::vector<std::int64_t>{std::ssize(grid.types)});
        file.write("VTKHDF/NumberOfConnectivityIds", std::vector<std::int64_t>{std::ssize(grid.connectivity)});
        write_vtkhdf_array(file, "Points", grid.points, max_axes);
        write_vtkhdf_array(file, "Connectivity", grid.connectivity);
        write_vtkhdf_array(file, "Offsets", grid.offsets);
        write_vtkhdf_array(file, "Types", grid.types);
        for (const auto& [name, components, values] : data)
            write_vtkhdf_array(file, "PointData/" + name, values, components);
        file.write_attribute("VTKHDF", "Version", std::vector{1, 0});
        file.write_attribute("VTKHDF", "Type", "UnstructuredGrid");
        aside.truncate(file.close());
    } catch (const hdf5::Failure& failure) {
        aside.fail(failure.what());
    }
    aside.commit();
}

std::string as_xml_attribute(std::string_view text) {
    std::string result;
    for (const char c : text)
        result +=
            std::string_view("<>&\"").find(c) == std::string_view::npos ? std::string(1, c) : fmt::format("&#{};", +c);
    return result;
}

/// The numbers follow the markup as raw bytes, which keeps every digit, and values that are not finite.
void save_vtu(const std::filesystem::path& path, const UnstructuredGrid& grid, const std::vector<PointData>& data) {
    std::string raw;
    const auto array = [&](const char* type, std::string_view name, int components, const auto& values) {
        const std::uint64_t bytes = std::span(values).size_bytes();
        const std::size_t offset = raw.size();
        raw.append(reinterpret_cast<const char*>(&bytes), sizeof bytes);
        raw.append(reinterpret_cast<const char*>(values.data()), bytes);
        return fmt::format(R"(<DataArray type="{}" Name="{}" NumberOfComponents="{}" format="appended" offset="{}"/>)",
                           type, as_xml_attribute(name), components, offset);
    };
    std::string text = fmt::format(R"(<VTKFile type="UnstructuredGrid" version="1.0" byte_order="{}" )"
                                   R"(header_type="UInt64"><UnstructuredGrid>)"
                                   R"(<Piece NumberOfPoints="{}" NumberOfCells="{}">)",
                                   std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian",
                                   grid.points.size() / max_axes, grid.types.size());
    text += "\n<Points>" + array("Float64", "Points", max_axes, grid.points) + "</Points>";
    text += "\n<Cells>" + array("Int64", "connectivity", 1, grid.connectivity);
    text += "\n" + array("Int64", "offsets", 1, std::span(grid.offsets).subspan(1));
    text += "\n" + array("UInt8", "types", 1, grid.types) + "</Cells>\n<PointData>";
    for (const auto& [name, components, values] : data) text += "\n" + array("Float64", name, components, values);
    text += "</PointData>\n</Piece></UnstructuredGrid>\n<AppendedData encoding=\"raw\">_";
    write_whole(path, text + raw + "\n</AppendedData></VTKFile>\n");
}

}  // namespace

void save_mesh_result(const std::filesystem::path& path, const SimplexMesh& mesh, const std::vector<PointData>& data) {
    check_point_data(mesh, data);
    const UnstructuredGrid grid(mesh);
    lower_case(path.extension().string()) == ".vtu" ? save_vtu(path, grid, data) : save_vtkhdf(path, grid, data);
}

}  // namespace lumr
