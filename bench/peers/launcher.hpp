// Runs each job in a process of its own, so that no solver inherits warm pages, or a heap, from another.
// The program runs itself again, and the two talk through a scratch folder.
#pragma once

#include <filesystem>

#include "job.hpp"

namespace lumr::peers {

/// Owns the scratch folder.
class Launcher {
public:
    Launcher();
    Launcher(const Launcher&) = delete;
    Launcher& operator=(const Launcher&) = delete;
    ~Launcher();

    /// The system for the peers' jobs from now on. lumr starts from the problem's text.
    void offer(const GridSystem& system) const;
    /// Waits for the child; throws `Error` if it fails.
    [[nodiscard]] Outcome run(const Job& job) const;

private:
    std::filesystem::path folder_;
};

}  // namespace lumr::peers
