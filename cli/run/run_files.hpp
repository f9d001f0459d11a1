// The files of one command. Nobody should wait for a solve to learn that its result cannot be written, or find
// afterwards that it has taken the place of an input.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lumr/io/problem_file.hpp>

namespace lumr::cli {

class RunFiles {
public:
    RunFiles() = default;
    /// With the problem's file and those of its fields as inputs.
    explicit RunFiles(const ProblemFile& file);

    /// Inputs come first. A path that was not given is passed over, here and below.
    void add_input(const std::optional<std::string>& path);

    /// Throws `InputError` if the path is that of an earlier file or of the one that is printed to, and `ResourceError`
    /// if it cannot be written.
    void add_output(std::string_view flag, const std::optional<std::string>& path);
    /// The same, for a path that must name a kind of picture.
    void add_picture(std::string_view flag, const std::optional<std::string>& path);

private:
    std::vector<std::filesystem::path> paths_;
};

}  // namespace lumr::cli
