#include <lumr/io/results/stored_header.hpp>

#include <fmt/format.h>
#include <algorithm>

#include <lumr/core/error.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

using hdf5::File;

constexpr auto format_name = "lumr result";

// The versions of the format, by what each was the first to hold.
constexpr int two_dimensions = 1;
constexpr int any_dimension = 2;
constexpr int time_and_shape = 3;
constexpr int newest_version = time_and_shape;

int version_for(const Tessellation& tessellation, Course course) {
    if (course == Course::transient || tessellation.geometry() != Geometry::cartesian || tessellation.is_periodic())
        return time_and_shape;
    return tessellation.dimension() == 2 ? two_dimensions : any_dimension;
}

std::string lines_dataset(int axis) {
    return fmt::format("tessellation/{}_lines", axis_letters[axis]);
}

/// Of the levels, with the slowest axis first.
hdf5::Shape shape_of_places(const Tessellation::Lines& lines) {
    hdf5::Shape shape;
    for (const auto& along : lines) shape.insert(shape.begin(), along.size() - 1);
    return shape;
}

void write_tessellation(File& file, const Tessellation& tessellation, int version) {
    Tessellation::Lines lines;
    std::vector<int> cells;
    std::vector<int> periodic;
    for (int axis = 0; axis < tessellation.dimension(); ++axis) {
        file.write(lines_dataset(axis), lines.emplace_back(tessellation.lines(axis)));
        cells.push_back(static_cast<int>(tessellation.cell_counts()[axis]));
        periodic.push_back(tessellation.is_periodic(axis) ? 1 : 0);
    }
    file.write("tessellation/levels", tessellation.levels(), shape_of_places(lines));
    file.write("tessellation/cells", cells);
    if (version < time_and_shape) return;
    file.write_string("tessellation/geometry", std::string(name_of(tessellation.geometry())));
    file.write("tessellation/periodic", periodic);
}

Tessellation with_stored_shape(const File& file, Tessellation tessellation) {
    const auto geometry = from_name<Geometry>(file.read_string("tessellation/geometry"));
    if (!geometry) throw InputError("/tessellation/geometry is not one that this version knows");
    const auto periodic =
        file.read<int>("tessellation/periodic", {static_cast<std::uint64_t>(tessellation.dimension())});
    for (int axis = 0; axis < tessellation.dimension(); ++axis) {
        if (periodic[axis] != 0 && periodic[axis] != 1) throw InputError("/tessellation/periodic holds only 0 and 1");
        if (periodic[axis] == 1) tessellation = tessellation.periodic_along(axis);
    }
    return tessellation.with_geometry(*geometry);
}

}  // namespace

void write_header(File& file, const Tessellation& tessellation, const Provenance& problem, Course course) {
    const int version = version_for(tessellation, course);
    file.write_string("format", format_name);
    file.write_scalar("format_version", version);
    file.write_string("problem/name", problem.name);
    file.write_string("problem/text", problem.text);
    file.write_strings("problem/overrides", problem.overrides);
    write_tessellation(file, tessellation, version);
}

std::uint64_t header_bytes(const Tessellation& tessellation, const Provenance& problem) {
    std::uint64_t numbers = tessellation.levels().size();
    for (int axis = 0; axis < tessellation.dimension(); ++axis) numbers += tessellation.lines(axis).size();
    return numbers * sizeof(double) + problem.name.size() + problem.text.size() + hdf5::bytes_of(problem.overrides);
}

int read_version(const File& file) {
    if (!file.has("format") || file.read_string("format") != format_name) {
        throw InputError("it is an HDF5 file, but lumr did not write it");
    }
    const int version = file.read_scalar<int>("format_version");
    if (version < 1 || version > newest_version) {
        throw InputError(
            fmt::format("it has format version {}, and this lumr reads up to version {}", version, newest_version));
    }
    return version;
}

Provenance read_provenance(const File& file) {
    return {file.read_string("problem/name"), file.read_string("problem/text"), file.read_strings("problem/overrides")};
}

Tessellation read_tessellation(const File& file, int version) {
    const std::uint64_t dimension = version == two_dimensions ? 2 : file.length("tessellation/cells");
    if (dimension < 1 || dimension > max_axes) throw InputError("/tessellation/cells needs one, two or three counts");
    Tessellation::Lines lines;
    for (int axis = 0; axis < static_cast<int>(dimension); ++axis) {
        if (lines.emplace_back(file.read<double>(lines_dataset(axis))).size() < 2)
            throw InputError("/tessellation needs two tile lines each way");
    }
    auto levels = file.read<int>("tessellation/levels", shape_of_places(lines));
    Index cells{};
    std::ranges::copy(file.read<int>("tessellation/cells", {dimension}), cells.begin());
    Tessellation tessellation(std::move(lines), std::move(levels), cells);
    if (version < time_and_shape) return tessellation;
    return with_stored_shape(file, std::move(tessellation));
}

}  // namespace lumr
