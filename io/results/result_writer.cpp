#include <lumr/io/results/result_writer.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <lumr/core/error.hpp>
#include <lumr/core/parallel/collectives.hpp>
#include <lumr/io/results/stored_report.hpp>
#include <lumr/io/results/stored_times.hpp>
#include <lumr/tiles/domain/gather.hpp>

namespace lumr {
namespace {

/// No less than HDF5's own structures take, for the file as a whole and for each chunk of a growing dataset.
constexpr std::uint64_t structure_bytes = 1 << 16;
constexpr std::uint64_t chunk_entry_bytes = 64;

/// Equal parts of a state, none larger than a slab, so that next to nothing of the last chunk is wasted.
std::uint64_t chunks_of_state(const TileTables& tables) {
    return (tables.points + slab_points - 1) / slab_points;
}

std::uint64_t chunk_length(const TileTables& tables) {
    return (tables.points + chunks_of_state(tables) - 1) / chunks_of_state(tables);
}

}  // namespace

ResultWriter::ResultWriter(const std::filesystem::path& path, Tessellation tessellation, const Provenance& problem,
                           Communicator communicator, Course course)
    : tessellation_(std::move(tessellation)),
      communicator_(std::move(communicator)),
      tables_(tessellation_),
      mesh_(tessellation_),
      fixed_bytes_(structure_bytes + header_bytes(tessellation_, problem) + tables_.bytes() + mesh_.most_bytes()) {
    on_first_rank([&] {
        // The space is tried before HDF5 starts, and claimed when it has emptied the file.
        aside_.emplace(path).reserve(bytes_with(1));
        file_.emplace(aside_->path(), hdf5::File::Mode::create);
        claim(bytes_with(1));
        write_header(*file_, tessellation_, problem, course);
        tables_.write(*file_);
        if (course == Course::steady) return file_->create<double>(values_dataset, {tables_.points});
        file_->create_growing(values_dataset, chunk_length(tables_));
    });
}

void ResultWriter::reserve(std::uint64_t states) {
    on_first_rank([&] { claim(bytes_with(states)); });
}

void ResultWriter::add(const GridFunction& u, std::optional<double> t) {
    check(u, t);
    const std::uint64_t first = times_.size() * tables_.points;
    if (t) {
        reserve(times_.size() + 1);
        on_first_rank([&] { file_->resize(values_dataset, first + tables_.points); });
    }
    for_each_slab(tables_, [&](std::span<const Index> tiles, std::uint64_t start, std::uint64_t /*count*/) {
        const auto slab = gather_tiles(u, tiles);
        on_first_rank([&] { file_->write_part(values_dataset, first + start, slab); });
    });
    if (t) times_.push_back(*t);
}

void ResultWriter::finish(const Report& report) {
    on_first_rank([&] {
        claim(bytes_with(std::max<std::size_t>(times_.size(), 1)) + report_bytes(report));
        write_report(*file_, report);
        if (!times_.empty()) file_->write(times_dataset, times_);
        mesh_.write(*file_, values_dataset, times_);
        aside_->truncate(file_->close());
        aside_->commit();
    });
}

void ResultWriter::check(const GridFunction& u, std::optional<double> t) const {
    if (t && !std::isfinite(*t)) throw InputError(fmt::format("a state cannot be stored at t = {}", *t));
    if (t && !times_.empty() && *t <= times_.back())
        throw InputError(fmt::format("the times of a recording must increase, but {} follows {}", *t, times_.back()));
    if (u.tessellation() != tessellation_) throw InputError("all states of a recording must be on its tessellation");
    if (u.communicator().size() != communicator_.size())
        throw InputError("a recording needs the communicator of the solve that it records");
    if (sum_over_ranks(communicator_, std::ssize(u.places())) != std::ssize(tables_.tiles))
        throw InputError("a solution can be saved only if the ranks hold all its tiles between them");
}

void ResultWriter::on_first_rank(const std::function<void()>& step) {
    collectively(communicator_, [&] {
        try {
            if (communicator_.rank() == 0) step();
        } catch (const hdf5::Failure& failure) {
            aside_->fail(failure.what());
        }
    });
}

std::uint64_t ResultWriter::bytes_with(std::uint64_t states) const {
    const std::uint64_t values =
        chunks_of_state(tables_) * (chunk_length(tables_) * sizeof(double) + chunk_entry_bytes);
    const std::uint64_t each = values + sizeof(double) + VtkMesh::bytes_of_time;
    if (states > (std::numeric_limits<std::int64_t>::max() - fixed_bytes_) / each)
        aside_->fail("it would be larger than any file");
    return fixed_bytes_ + states * each;
}

void ResultWriter::claim(std::uint64_t bytes) {
    if (bytes <= claimed_bytes_) return;
    aside_->reserve(bytes, claimed_bytes_);
    claimed_bytes_ = bytes;
}

}  // namespace lumr
