#include <lumr/cli/run/run_files.hpp>

#include <fmt/format.h>
#include <unistd.h>

#include <lumr/cli/run/ranks.hpp>
#include <lumr/core/error.hpp>
#include <lumr/io/files/atomic_file.hpp>
#include <lumr/io/pictures/picture_path.hpp>
#include <lumr/problems/builtin.hpp>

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

/// As in `--csv log >> log`, which would lose both the log and what is printed.
void check_streams_survive(std::string_view flag, const std::string& path) {
    for (const auto& [stream, name] : {std::pair(STDOUT_FILENO, "stdout"), std::pair(STDERR_FILENO, "stderr")}) {
        if (!would_replace(path, stream)) continue;
        throw InputError(fmt::format(
            "{0} {1} would replace the file that {2} goes to; choose another name, or add to it with {0} /dev/{2}",
            flag, path, name));
    }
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
        check_streams_survive(flag, *path);
        check_writable(*path);
    });
    paths_.emplace_back(*path);
}

void RunFiles::add_picture(std::string_view flag, const std::optional<std::string>& path) {
    if (path) picture_format(*path);
    add_output(flag, path);
}

}  // namespace lumr::cli
