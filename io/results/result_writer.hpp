// A result file in the making: begun, given one state after the other, and finished with its report.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include <lumr/io/files/atomic_file.hpp>
#include <lumr/io/results/stored_header.hpp>
#include <lumr/io/results/stored_tiles.hpp>
#include <lumr/io/results/vtk_mesh.hpp>
#include <lumr/solvers/report.hpp>

namespace lumr {

/// All ranks make each call, and throw alike. The first writes, and the others pass it their tiles a slab at a time.
///
/// HDF5 cannot close a file once a write has failed, so it must never meet a full disk: each step first claims the
/// space that it may need.
class ResultWriter {
public:
    ResultWriter(const std::filesystem::path& path, Tessellation tessellation, const Provenance& problem,
                 Communicator communicator, Course course);

    /// Claims the space for so many states in all.
    void reserve(std::uint64_t states);
    /// A steady result has one state, without a time.
    void add(const GridFunction& u, std::optional<double> t);
    void finish(const Report& report);

    [[nodiscard]] const std::vector<double>& times() const { return times_; }

private:
    void check(const GridFunction& u, std::optional<double> t) const;
    void on_first_rank(const std::function<void()>& step);
    [[nodiscard]] std::uint64_t bytes_with(std::uint64_t states) const;
    void claim(std::uint64_t bytes);

    Tessellation tessellation_;
    Communicator communicator_;
    TileTables tables_;
    VtkMesh mesh_;
    std::uint64_t fixed_bytes_;  ///< No less than all takes but the states and the report.
    std::uint64_t claimed_bytes_ = 0;
    std::vector<double> times_;
    std::optional<AtomicFile> aside_;
    std::optional<hdf5::File> file_;
};

}  // namespace lumr
