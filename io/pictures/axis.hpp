// The range of a picture's axis and its round ticks, at any scale.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

namespace lumr {

enum class Scale : std::uint8_t { linear, logarithmic };

/// The least and the greatest of the finite values added.
struct Range {
    double low = std::numeric_limits<double>::infinity();
    double high = -std::numeric_limits<double>::infinity();

    void add(double value) {
        if (!std::isfinite(value)) return;
        low = std::min(low, value);
        high = std::max(high, value);
    }
    [[nodiscard]] bool empty() const { return low > high; }
};

struct Tick {
    double fraction = 0;  ///< Of the way along the axis.
    std::string label;
};

class Axis {
public:
    /// Exactly the range, widened if it is empty or its ends differ by rounding only. Ticks are `least_step` apart
    /// or more.
    static Axis linear(Range range, double least_step = 0);
    /// The whole decades around a range of positive values.
    static Axis logarithmic(Range range);

    /// With the high end first.
    [[nodiscard]] Axis reversed_if(bool reversed) const {
        Axis axis = *this;
        axis.reversed_ = reversed;
        return axis;
    }

    /// 0 at the first end and 1 at the other; not finite for a value that the scale cannot show.
    [[nodiscard]] double fraction(double value) const {
        // Halves, so that the difference of the largest numbers does not overflow.
        const double along =
            ((scale_ == Scale::linear ? value : std::log10(value)) / 2 - low_ / 2) / (high_ / 2 - low_ / 2);
        return reversed_ ? 1 - along : along;
    }
    /// At round values with distinct labels, dividing the axis into `intervals` or fewer.
    [[nodiscard]] std::vector<Tick> ticks(int intervals) const;

private:
    Axis(Scale scale, Range ends, double least_step)
        : scale_(scale), low_(ends.low), high_(ends.high), least_step_(least_step) {}

    Scale scale_;
    double low_;  ///< On a logarithmic axis, the ends and the steps are exponents.
    double high_;
    double least_step_;
    bool reversed_ = false;
};

}  // namespace lumr
