// How many threads a machine and a problem are good for.
#pragma once

#include <sched.h>

namespace lumr {

/// The cores on which this thread and its helpers may run.
cpu_set_t usable_cores();

/// The threads, up to `most`, that a process can keep busy with this many unknowns.
int threads_worth_starting(double unknowns, int most);

}  // namespace lumr
