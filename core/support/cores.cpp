#include <lumr/core/support/cores.hpp>

#include <omp.h>
#include <algorithm>
#include <vector>

namespace lumr {

cpu_set_t usable_cores() {
    cpu_set_t cores;
    CPU_ZERO(&cores);
    ::sched_getaffinity(0, sizeof cores, &cores);
    // Under OMP_PROC_BIND or OMP_PLACES, OpenMP has already tied this thread to one of its places.
    for (int place = 0; place < omp_get_num_places(); ++place) {
        std::vector<int> ids(omp_get_place_num_procs(place));
        omp_get_place_proc_ids(place, ids.data());
        for (const int id : ids) CPU_SET(id, &cores);
    }
    return cores;
}

int threads_worth_starting(double unknowns, int most) {
    constexpr double least_for_each = 10'000;  // A few milliseconds of work.
    return static_cast<int>(std::clamp<double>(unknowns / least_for_each, 1, most));
}

}  // namespace lumr
