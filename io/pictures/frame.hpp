// What surrounds the data of a picture: border, title, ticks, labels and legend.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <lumr/io/pictures/axis.hpp>
#include <lumr/io/pictures/canvas.hpp>

namespace lumr {

struct LegendEntry {
    std::string name;
    Pen pen;  ///< A wide one makes a swatch.
};

/// A box on a canvas, in which positions are fractions from the bottom left.
class Frame {
public:
    Frame(Canvas& canvas, Box box) : canvas_(canvas), box_(box) {}

    [[nodiscard]] Point at(double x, double y) const {
        return {box_.left + x * box_.width, box_.top + (1 - y) * box_.height};
    }
    /// As many ticks as there is room to label, and at least two.
    [[nodiscard]] std::vector<Tick> x_ticks(const Axis& axis) const;
    [[nodiscard]] std::vector<Tick> y_ticks(const Axis& axis) const;

    void draw_grid(const std::vector<Tick>& x, const std::vector<Tick>& y) const;
    void draw_border() const;
    void draw_title(std::string_view title) const;
    void draw_x_axis(const std::vector<Tick>& ticks, std::string_view label) const;
    /// On the left or the right side.
    void draw_y_axis(const std::vector<Tick>& ticks, std::string_view label, Side side = Side::left) const;
    /// To the right, where it hides nothing. Entries without a name are left out.
    void draw_legend(const std::vector<LegendEntry>& entries) const;

private:
    Canvas& canvas_;
    Box box_;
};

/// The width of the widest label.
double widest(const std::vector<Tick>& ticks);
double legend_height(std::size_t entries);

}  // namespace lumr
