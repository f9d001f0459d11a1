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
#include <lumr/tiles/domain/sides.hpp>

namespace lumr {
namespace {

using hdf5::File;

constexpr auto format_name = "lumr result";
constexpr int format_version = 1;

/// The tables that say where each tile lies and where its values start: a function of the tessellation alone.
struct TileTables {
    static constexpr std::size_t index_columns = 6;
    static constexpr std::size_t bounds_columns = 4;

    std::vector<TileId> tiles;
    std::vector<std::int64_t> index;
    std::vector<double> bounds;
    std::uint64_t points = 0;

    explicit TileTables(const Tessellation& tessellation) : tiles(tessellation.tiles()) {
        for (const TileId id : tiles) {
            const TileGrid grid = tessellation.grid(id);
            index.insert(index.end(), {id.column, id.row, tessellation.level(id), grid.cells.x, grid.cells.y,
                                       static_cast<std::int64_t>(points)});
            bounds.insert(bounds.end(), {grid.low.x, grid.high.x, grid.low.y, grid.high.y});
            points += point_count(grid.cells);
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

void write_tessellation(File& file, const Tessellation& tessellation) {
    file.write("tessellation/x_lines", tessellation.x_lines());
    file.write("tessellation/y_lines", tessellation.y_lines());
    file.write("tessellation/levels", tessellation.levels(),
               {tessellation.y_lines().size() - 1, tessellation.x_lines().size() - 1});
    file.write("tessellation/cells", std::vector{tessellation.cells().x, tessellation.cells().y});
}

Tessellation read_tessellation(const File& file) {
    auto x = file.read<double>("tessellation/x_lines");
    auto y = file.read<double>("tessellation/y_lines");
    if (x.size() < 2 || y.size() < 2) throw InputError("/tessellation needs two tile lines each way");
    auto levels = file.read<int>("tessellation/levels", {y.size() - 1, x.size() - 1});
    const auto cells = file.read<int>("tessellation/cells", {2});
    return {std::move(x), std::move(y), std::move(levels), {cells[0], cells[1]}};
}

void create_tiles(File& file, const TileTables& tables, const VtkMesh& mesh) {
    file.write("tiles/index", tables.index, {tables.tiles.size(), TileTables::index_columns});
    file.write("tiles/bounds", tables.bounds, {tables.tiles.size(), TileTables::bounds_columns});
    file.create<double>("tiles/values", {tables.points});
    mesh.create(file, "tiles/values");
}

GridFunction read_tiles(const File& file, const Tessellation& tessellation, bool must_be_finite) {
    const TileTables tables(tessellation);
    if (file.read<std::int64_t>("tiles/index", {tables.tiles.size(), TileTables::index_columns}) != tables.index ||
        file.read<double>("tiles/bounds", {tables.tiles.size(), TileTables::bounds_columns}) != tables.bounds) {
        throw InputError("/tiles/index and /tiles/bounds do not agree with /tessellation");
    }
    if (const auto length = file.length("tiles/values"); length != tables.points) {
        throw InputError(fmt::format("/tiles/values has {} values for {} points", length, tables.points));
    }
    GridFunction u(tessellation);
    std::vector<double> slab;
    for_each_slab(tables, [&](std::span<const TileId> tiles, std::uint64_t start, std::uint64_t count) {
        slab.resize(count);
        file.read_part("tiles/values", start, slab);
        if (must_be_finite && !std::ranges::all_of(slab, [](double value) { return std::isfinite(value); })) {
            throw InputError("/tiles/values holds a NaN or an infinity, though the solve converged");
        }
        const double* next = slab.data();
        for (const TileId id : tiles) {
            const std::span<double> values = u.values(id);
            std::copy_n(next, values.size(), values.begin());
            next += values.size();
        }
    });
    return u;
}

void check_format(const File& file) {
    if (!file.has("format") || file.read_string("format") != format_name) {
        throw InputError("it is an HDF5 file, but lumr did not write it");
    }
    if (const int version = file.read_scalar<int>("format_version"); version != format_version) {
        throw InputError(
            fmt::format("it has format version {}, and this lumr reads version {}", version, format_version));
    }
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
    const std::uint64_t numbers = tables.points + tables.index.size() + tables.bounds.size() +
                                  tessellation.levels().size() + tessellation.x_lines().size() +
                                  tessellation.y_lines().size() + report.history.size() + report.outflow.size();
    return structure_bytes + numbers * sizeof(double) + problem.name.size() + problem.text.size() +
           padded(problem.overrides, std::identity()) + padded(report.warnings, std::identity()) +
           padded(report.notes, std::identity()) + padded(report.outflow, &Outflow::name);
}

}  // namespace

void save(const std::filesystem::path& path, const Solution& solution, const Provenance& problem) {
    const TileTables tables(solution.tessellation());
    if (sum_over_ranks(solution.communicator(), std::ssize(solution.tiles())) != std::ssize(tables.tiles)) {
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
        const std::uint64_t bytes = size_bound(tables, solution, problem) + mesh.bytes();
        aside.emplace(path).reserve(bytes);
        file.emplace(aside->path(), File::Mode::create);
        aside->reserve(bytes);
        file->write_string("format", format_name);
        file->write_scalar("format_version", format_version);
        write_problem(*file, problem);
        write_tessellation(*file, solution.tessellation());
        write_report(*file, solution.report());
        create_tiles(*file, tables, mesh);
    });
    for_each_slab(tables, [&](std::span<const TileId> tiles, std::uint64_t start, std::uint64_t /*count*/) {
        const auto slab = gather_tiles(solution, tiles);
        write([&] {
            file->write_part("tiles/values", start, slab);
            mesh.write_tiles(*file, tiles.data() - tables.tiles.data(), tiles.size());
        });
    });
    write([&] {
        aside->truncate(file->close());
        aside->commit();
    });
}

StoredResult load(const std::filesystem::path& path) {
    require_readable(path);
    try {
        if (!std::filesystem::is_regular_file(path)) throw InputError("it is not an ordinary file");
        const File file(path, File::Mode::read);
        check_format(file);
        Report report = read_report(file);
        GridFunction u = read_tiles(file, read_tessellation(file), report.converged());
        return {Solution(std::move(u), std::move(report)), read_provenance(file)};
    } catch (const Error& error) {
        throw InputError(fmt::format("{} is not a usable result file: {}", path.string(), error.what()));
    }
}

}  // namespace lumr
