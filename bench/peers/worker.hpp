// The process that takes one measurement.
#pragma once

#include <filesystem>

namespace lumr::peers {

/// Does the job that a `Launcher` left in a folder: `lumr-bench job FOLDER`.
void do_job(const std::filesystem::path& folder);

}  // namespace lumr::peers
