// What the program does about signals, so that none leaves a half-written file behind.
#pragma once

namespace lumr::cli {

/// From now on SIGINT, SIGTERM and SIGHUP remove unfinished files before they end the program as they always do, and a
/// write beyond the limit on file sizes fails like any other. Call it on the thread that writes the files.
void handle_signals();

/// From now on the first SIGINT is only noted, so that the program can stop where it loses nothing.
void defer_first_interrupt();
[[nodiscard]] bool was_interrupted();
/// Ends the program by the SIGINT that was deferred, if one was.
void end_if_interrupted();

}  // namespace lumr::cli
