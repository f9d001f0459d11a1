#include <lumr/cli/run/time_progress.hpp>

#include <fmt/format.h>
#include <cmath>
#include <utility>

namespace lumr::cli {
namespace {

std::string duration_in_words(double seconds) {
    constexpr double minute = 60;
    constexpr double hour = 60 * minute;
    constexpr double day = 24 * hour;
    if (seconds < 2 * minute) return fmt::format("about {:.0f} s", std::ceil(seconds));
    if (seconds < 2 * hour) return fmt::format("about {:.0f} min", seconds / minute);
    if (seconds < 2 * day) return fmt::format("about {:.0f} h", seconds / hour);
    return "days";
}

}  // namespace

std::string TimeProgress::after_step(double t, double seconds) {
    if (seconds >= 2 * newer_.seconds) older_ = std::exchange(newer_, {t, seconds});
    const double left = (end_ - t) / (t - older_.t) * (seconds - older_.seconds);
    return fmt::format("t = {:.4g} of {:.4g}, step {}, {} left", t, end_, ++steps_, duration_in_words(left));
}

}  // namespace lumr::cli
