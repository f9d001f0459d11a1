#include <lumr/io/result_file.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <functional>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/io/files/atomic_file.hpp>
#include <lumr/io/files/hdf5_file.hpp>
#include <lumr/io/files/text_file.hpp>
#include <lumr/io/results/stored_report.hpp>
#include <lumr/io/results/vtk_mesh.hpp>
#include <lumr/tiles/domain/gather.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {
namespace {

using hdf5::File;

constexpr auto format_name = "lumr result";
constexpr int newest_version = 2;

/// The oldest that can hold a result: version 1 has two dimensions.
int version_for(int dimension) {
    return dimension == 2 ? 1 : 2;
}

/// The tables that say where each tile lies and where its values start: a function of the tessellation alone.
struct TileTables {
    std::vector<Index> tiles;
    std::size_t index_columns;
    std::size_t bounds_columns;
    std::vector<std::int64_t> index;
    std::vector<double> bounds;
    std::uint64_t points = 0;

    explicit TileTables(const Tessellation& tessellation)
        : tiles(tessellation.places()),
          index_columns(2 * tessellation.dimension() + 2),
          bounds_columns(2 * tessellation.dimension()) {
        for (const Index& place : tiles) {
            const UniformGrid grid = tessellation.grid_at(place);
            index.insert(index.end(), place.begin(), place.begin() + grid.dimension);
            index.push_back(tessellation.level_at(place));
            index.insert(index.end(), grid.cells.begin(), grid.cells.begin() + grid.dimension);
            index.push_back(static_cast<std::int64_t>(points));
            for (int axis = 0; axis < grid.dimension; ++axis)
                bounds.insert(bounds.end(), {grid.low[axis], grid.high[axis]});
            points += grid.point_count();
            if (points > 1ULL << 60) throw InputError("the tiles have more points than a file can hold");
        }
    }

    [[nodiscard]] std::uint64_t start(std::size_t tile) const {
        return tile == tiles.size() ? points : index[(tile + 1) * index_columns - 1];
    }
};

/// Calls `transfer(tiles, start, count)` for runs of tiles that are neighbours in the file. A call to HDF5 for each
/// small tile would be slow, and one for all would need a copy of the whole solution.
template <class Transfer>
void for_each_slab(const TileTables& tables, Transfer transfer) {
    constexpr std::uint64_t slab_points = 1 << 16;
    for (std::size_t first = 0, end = 1; first < tables.tiles.size(); first = end++) {
        const std::uint64_t start = tables.start(first);
        while (end < tables.tiles.size() && tables.start(end) - start < slab_points) ++end;
        transfer(std::span(tables.tiles).subspan(first, end - first), start, tables.start(end) - start);
    }
}

void write_problem(File& file, const Provenance& problem) {
    file.write_string("problem/name", problem.name);
    file.write_string("problem/text", problem.text);
    file.write_strings("problem/overrides", problem.overrides);
}

Provenance read_provenance(const File& file) {
    return {file.read_string("problem/name"), file.read_string("problem/text"), file.read_strings("problem/overrides")};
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

void write_tessellation(File& file, const Tessellation& tessellation) {
    Tessellation::Lines lines;
    std::vector<int> cells;
    for (int axis = 0; axis < tessellation.dimension(); ++axis) {
        file.write(lines_dataset(axis), lines.emplace_back(tessellation.lines(axis)));
        cells.push_back(static_cast<int>(tessellation.cell_counts()[axis]));
    }
    file.write("tessellation/levels", tessellation.levels(), shape_of_places(lines));
    file.write("tessellation/cells", cells);
}

Tessellation read_tessellation(const File& file, int version) {
    const std::uint64_t dimension = version == 1 ? 2 : file.length("tessellation/cells");
    if (dimension < 1 || dimension > max_axes) throw InputError("/tessellation/cells needs one, two or three counts");
    Tessellation::Lines lines;
    for (int axis = 0; axis < static_cast<int>(dimension); ++axis) {
        if (lines.emplace_back(file.read<double>(lines_dataset(axis))).size() < 2)
            throw InputError("/tessellation needs two tile lines each way");
    }
    auto levels = file.read<int>("tessellation/levels", shape_of_places(lines));
    Index cells{};
    std::ranges::copy(file.read<int>("tessellation/cells", {dimension}), cells.begin());
    return {std::move(lines), std::move(levels), cells};
}

void create_tiles(File& file, const TileTables& tables) {
    file.write("tiles/index", tables.index, {tables.tiles.size(), tables.index_columns});
    file.write("tiles/bounds", tables.bounds, {tables.tiles.size(), tables.bounds_columns});
    file.create<double>("tiles/values", {tables.points});
}

GridFunction read_tiles(const File& file, const Tessellation& tessellation, bool must_be_finite) {
    const TileTables tables(tessellation);
    if (file.read<std::int64_t>("tiles/index", {tables.tiles.size(), tables.index_columns}) != tables.index ||
        file.read<double>("tiles/bounds", {tables.tiles.size(), tables.bounds_columns}) != tables.bounds) {
        throw InputError("/tiles/index and /tiles/bounds do not agree with /tessellation");
    }
    if (const auto length = file.length("tiles/values"); length != tables.points) {
        throw InputError(fmt::format("/tiles/values has {} values for {} points", length, tables.points));
    }
    GridFunction u(tessellation);
    std::vector<double> slab;
    for_each_slab(tables, [&](std::span<const Index> tiles, std::uint64_t start, std::uint64_t count) {
        slab.resize(count);
        file.read_part("tiles/values", start, slab);
        if (must_be_finite && !std::ranges::all_of(slab, [](double value) { return std::isfinite(value); })) {
            throw InputError("/tiles/values holds a NaN or an infinity, though the solve converged");
        }
        const double* next = slab.data();
        for (const Index& place : tiles) {
            const std::span<double> values = u.values_at(place);
            std::copy_n(next, values.size(), values.begin());
            next += values.size();
        }
    });
    return u;
}

/// Returns its version.
int check_format(const File& file) {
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

/// No less than the size of the file without its mesh.
std::uint64_t size_bound(const TileTables& tables, const Solution& solution, const Provenance& problem) {
    constexpr std::uint64_t structure_bytes = 1 << 16;
    const Report& report = solution.report();
    const auto padded = [](const auto& list, auto text_of) {
        std::uint64_t width = 1;
        for (const auto& each : list) width = std::max<std::uint64_t>(width, std::invoke(text_of, each).size());
        return width * list.size();
    };
    const Tessellation& tessellation = solution.tessellation();
    std::uint64_t numbers = tables.points + tables.index.size() + tables.bounds.size() + tessellation.levels().size() +
                            report.history.size() + report.outflow.size();
    for (int axis = 0; axis < tessellation.dimension(); ++axis) numbers += tessellation.lines(axis).size();
    return structure_bytes + numbers * sizeof(double) + problem.name.size() + problem.text.size() +
           padded(problem.overrides, std::identity()) + padded(report.warnings, std::identity()) +
           padded(report.notes, std::identity()) + padded(report.outflow, &Outflow::name);
}

}  // namespace

void save(const std::filesystem::path& path, const Solution& solution, const Provenance& problem) {
    const TileTables tables(solution.tessellation());
    if (sum_over_ranks(solution.communicator(), std::ssize(solution.places())) != std::ssize(tables.tiles)) {
        throw InputError("a solution can be saved only if the ranks hold all its tiles between them");
    }
    const VtkMesh mesh(solution.tessellation());
    std::optional<AtomicFile> aside;
    std::optional<File> file;
    // The first rank writes, and the others pass it their tiles a slab at a time.
    const auto write = [&](const std::function<void()>& step) {
        collectively(solution.communicator(), [&] {
            try {
                if (solution.communicator().rank() == 0) step();
            } catch (const hdf5::Failure& failure) {
                aside->fail(failure.what());
            }
        });
    };
    write([&] {
        // HDF5 cannot close a file once a write has failed, so it must never meet a full disk: the space is tried
        // before it starts, and claimed again when it has emptied the file.
        const std::uint64_t bytes = size_bound(tables, solution, problem) + mesh.most_bytes();
        aside.emplace(path).reserve(bytes);
        file.emplace(aside->path(), File::Mode::create);
        aside->reserve(bytes);
        file->write_string("format", format_name);
        file->write_scalar("format_version", version_for(solution.tessellation().dimension()));
        write_problem(*file, problem);
        write_tessellation(*file, solution.tessellation());
        write_report(*file, solution.report());
        create_tiles(*file, tables);
    });
    for_each_slab(tables, [&](std::span<const Index> tiles, std::uint64_t start, std::uint64_t /*count*/) {
        const auto slab = gather_tiles(solution, tiles);
        write([&] { file->write_part("tiles/values", start, slab); });
    });
    write([&] {
        mesh.write(*file, "tiles/values");
        aside->truncate(file->close());
        aside->commit();
    });
}

StoredResult load(const std::filesystem::path& path) {
    require_readable(path);
    try {
        if (!std::filesystem::is_regular_file(path)) throw InputError("it is not an ordinary file");
        const File file(path, File::Mode::read);
        const int version = check_format(file);
        Report report = read_report(file);
        GridFunction u = read_tiles(file, read_tessellation(file, version), report.converged());
        return {Solution(std::move(u), std::move(report)), read_provenance(file)};
    } catch (const Error& error) {
        throw InputError(fmt::format("{} is not a usable result file: {}", path.string(), error.what()));
    }
}

StoredResult load(const std::filesystem::path& path, double /*t*/) {
    throw InputError(fmt::format("{} holds a steady solution, which has no times", path.string()));
}

}  // namespace lumr
