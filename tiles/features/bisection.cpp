#include <lumr/tiles/features/bisection.hpp>

#include <numeric>
#include <utility>

namespace lumr::features {
namespace {

/// Where a coefficient changes by this share of itself across a piece, its middle is good to 0.3 %.
constexpr double steep = 0.25;
/// No power up to the square changes by this multiple of itself, and every bell narrower than a piece does.
constexpr double peaked = 2.5;
/// Values below this share of a peak's height add little to it.
constexpr double foot_of_peak = 0.004;
/// A singularity is followed down to this share of the cell.
constexpr double finest_for_slopes = 1e-7;

Axes axes_that_change_by(double amount, const Bounds& bounds, const Position& widths) {
    Axes axes = 0;
    for (int axis = 0; axis < max_axes; ++axis) {
        const double slope = bounds.slope[axis].largest();
        if (slope > 0 && slope * widths[axis] >= amount) axes |= only(axis);
    }
    return axes;
}

/// A piece of the cell along the axis.
struct Slab {
    Interval span;
    Bounds bounds;
    bool is_steep = false;
    bool is_peaked = false;
};

class Bisector {
public:
    Bisector(const Coefficient& coefficient, const Yardstick& yardstick, int axis, SubGrid& grid)
        : coefficient_(coefficient), yardstick_(yardstick), axis_(axis), grid_(grid) {}

    Bisection run(int most_doubtful) {
        Bisection result;
        for (add(grid_.cell().along[axis_]); keep_doubtful(), !slabs_.empty();) {
            if (std::ssize(slabs_) >= most_doubtful) break;
            for (const Slab& slab : std::exchange(slabs_, {})) {
                narrow(slab);
                ++result.steps;
            }
        }
        result.leaves_jumps = std::ranges::any_of(slabs_, [&](const Slab& slab) { return has_jumps(slab); });
        result.is_complete = !result.leaves_jumps && std::ranges::none_of(slabs_, &Slab::is_peaked);
        // A last halving costs no bounds, and quarters the error of the middles.
        const std::vector<double> cuts = was_steep_ && result.is_complete ? grid_.cuts(axis_) : std::vector<double>();
        for (std::size_t c = 1; c < cuts.size(); ++c) grid_.cut(axis_, std::midpoint(cuts[c - 1], cuts[c]));
        return result;
    }

private:
    [[nodiscard]] double slack() const { return grid_.cell().slack[axis_]; }
    [[nodiscard]] bool has_jumps(const Slab& slab) const { return has_axis(slab.bounds.jumps.axes, axis_); }

    /// Cuts at the jumps whose places are known, however many they are.
    void add(const Interval& whole) {
        for (spans_.assign(1, whole); !spans_.empty();) {
            const Interval span = spans_.back();
            spans_.pop_back();
            grid_.cut(axis_, span.low);
            grid_.cut(axis_, span.high);
            if (span.width() <= 8 * slack()) continue;
            const Bounds bounds = bounds_of(coefficient_, grid_.cell().with(axis_, span));
            if (const auto plane = bounds.jumps.plane[axis_]) {
                spans_.insert(spans_.end(), {{*plane, span.high}, {span.low, *plane}});
            } else {
                slabs_.push_back({span, bounds});
            }
        }
    }

    void keep_doubtful() {
        double floor = yardstick_.typical;
        for (const Slab& slab : slabs_) {
            if (const double height = slab.bounds.value.largest(); std::isfinite(height))
                floor = std::max(floor, foot_of_peak * height);
        }
        for (Slab& slab : slabs_) {
            if (!yardstick_.has_peaks || slab.span.width() < finest_for_slopes * grid_.cell().along[axis_].width())
                continue;
            const Interval& value = slab.bounds.value;
            const double size = yardstick_.is_conductivity ? value.least() : std::max(value.largest(), floor);
            const double change = slab.bounds.slope[axis_].largest() * slab.span.width();
            slab.is_steep = change > 0 && std::min(change, value.width()) >= steep * size;
            slab.is_peaked = slab.is_steep && change >= peaked * size;
            was_steep_ = was_steep_ || slab.is_steep;
        }
        std::erase_if(slabs_, [&](const Slab& slab) { return !slab.is_steep && !has_jumps(slab); });
    }

    void narrow(const Slab& slab) {
        const Interval& zone = slab.bounds.jumps.zone[axis_];
        if (!slab.is_steep && zone.width() < slab.span.width() / 2)
            return add(clipped(zone + Interval{-slack(), slack()}, slab.span));
        add({slab.span.low, slab.span.middle()});
        add({slab.span.middle(), slab.span.high});
    }

    const Coefficient& coefficient_;
    const Yardstick& yardstick_;
    int axis_;
    SubGrid& grid_;
    std::vector<Slab> slabs_;
    std::vector<Interval> spans_;
    bool was_steep_ = false;
};

}  // namespace

Axes Yardstick::steep_axes(const Bounds& bounds, const Position& widths) const {
    const double allowed = steep * std::max(bounds.value.least(), typical);
    return has_peaks && bounds.value.width() > allowed ? axes_that_change_by(allowed, bounds, widths) : 0;
}

Axes Yardstick::peaked_axes(const Bounds& bounds, const Position& widths, bool is_one_cell) const {
    const Interval& value = bounds.value;
    const double size = std::max(is_one_cell ? value.largest() : value.least(), typical);
    if (value.width() < size / 2 || value.is_point()) return 0;
    // A valley of k whose floor is far below its sides, but is not the zero that k may have on the boundary.
    const bool may_be_valley =
        is_conductivity && value.high > 10 * value.low && (!is_one_cell || value.low > 1e-10 * value.high);
    return axes_that_change_by(may_be_valley ? 9 * value.least() : peaked * size, bounds, widths);
}

Bisection bisect(const Coefficient& coefficient, const Yardstick& yardstick, int axis, int most_doubtful,
                 SubGrid& grid) {
    return Bisector(coefficient, yardstick, axis, grid).run(most_doubtful);
}

}  // namespace lumr::features
