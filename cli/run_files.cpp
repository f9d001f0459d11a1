#include "run_files.hpp"

#include <fmt/format.h>

#include <lumr/core/error.hpp>
#include <lumr/io/atomic_file.hpp>
#include <lumr/io/picture_path.hpp>
#include <lumr/problems/builtin.hpp>

#include "ranks.hpp"

namespace lumr::cli {
namespace {

/// Whether or not the file exists yet.
bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
    std::error_code reported_when_opened;
    const auto resolved = [&](const std::filesystem::path& path) {
        return std::filesystem::weakly_canonical(std::filesystem::absolute(path, reported_when_opened),
                                                 reported_when_opened);
    };
    return std::filesystem::equivalent(a, b, reported_when_opened) ||
           (!resolved(a).empty() && resolved(a) == resolved(b));
}

}  // namespace

RunFiles::RunFiles(const ProblemFile& file) : paths_(file.field_files) {
    if (!builtin_text(file.name)) paths_.emplace_back(file.name);
}

void RunFiles::add_input(const std::optional<std::string>& path) {
    if (path) paths_.emplace_back(*path);
}

void RunFiles::add_output(std::string_view flag, const std::optional<std::string>& path) {
    if (!path) return;
    on_first_rank([&] {
        for (const auto& other : paths_) {
            if (!is_same_file(*path, other)) continue;
            throw InputError(fmt::format("{} {} would overwrite {}, which this run needs; choose another name", flag,
                                         *path, other.string()));
        }
        check_writable(*path);
    });
    paths_.emplace_back(*path);
}

void RunFiles::add_picture(std::string_view flag, const std::optional<std::string>& path) {
    if (path) picture_format(*path);
    add_output(flag, path);
}

}  // namespace lumr::cli
