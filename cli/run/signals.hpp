// What the program does about signals, so that none leaves a half-written file behind.
#pragma once

namespace lumr::cli {

/// From now on SIGINT, SIGTERM and SIGHUP remove unfinished files before they end the program as they always do, and a
/// write beyond the limit on file sizes fails like any other. Call it on the thread that writes the files.
void handle_signals();

}  // namespace lumr::cli
