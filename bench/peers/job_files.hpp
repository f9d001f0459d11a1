// The files in which a job, its system and its answer pass between two processes. Both are the same program, so
// values travel as their bytes.
#pragma once

#include <filesystem>
#include <fstream>
#include <string>

#include <fmt/format.h>

#include <lumr/core/error.hpp>

#include "grid_system.hpp"

namespace lumr::peers {

template <class T>
void write_raw(const std::filesystem::path& path, const T* values, std::size_t count = 1) {
    static_assert(std::is_trivially_copyable_v<T>);
    std::ofstream file(path, std::ios::binary);
    file.write(reinterpret_cast<const char*>(values), static_cast<std::streamsize>(count * sizeof(T)));
    if (!file.flush()) throw ResourceError(fmt::format("cannot write {}", path.string()));
}

template <class T>
void read_raw(const std::filesystem::path& path, T* values, std::size_t count = 1) {
    std::ifstream file(path, std::ios::binary);
    file.read(reinterpret_cast<char*>(values), static_cast<std::streamsize>(count * sizeof(T)));
    if (!file) throw ResourceError(fmt::format("cannot read {}", path.string()));
}

/// Calls `transfer(file, array)` for each array of a system.
template <class System, class Transfer>
void for_each_array(const std::filesystem::path& folder, System& system, const Transfer& transfer) {
    for (const Arm arm : system.arms()) transfer(folder / ("arm" + std::to_string(arm)), system.weights[arm]);
    transfer(folder / "load", system.load);
}

}  // namespace lumr::peers
