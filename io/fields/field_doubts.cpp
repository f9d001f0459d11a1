#include <lumr/io/fields/field_doubts.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

namespace lumr {
namespace {

/// Within this share, the sides of a cell count as equal.
constexpr double proportion_rounding = 1e-6;

/// Doubts a picture whose cells are oblong, though its values could be arranged in exactly square ones.
void doubt_proportions(const FieldGrid& grid, StoredArray& array) {
    constexpr std::size_t most_layers = 16;  // So few values in one row or column are more likely layers than a list.
    const std::vector<std::size_t> cells = grid.shape();
    const std::size_t count = grid.values.size();
    if (cells.size() != 2 || (std::ranges::min(cells) == 1 && count <= most_layers)) return;
    const auto length = [&](std::size_t axis) { return grid.edges[axis].back() - grid.edges[axis].front(); };
    const double across = std::sqrt(static_cast<double>(count) * length(0) / length(1));
    if (!(across > 1.5 && across < static_cast<double>(count)) ||
        std::abs(across - std::round(across)) > proportion_rounding)
        return;
    const auto nx = static_cast<std::size_t>(std::round(across));
    if (nx == cells[0] || nx == count || count % nx != 0) return;
    const bool transposed = nx == cells[1];
    if (!transposed && !array.may_be_wrapped) return;
    const std::string as_list =
        fmt::format("if the numbers are one list with x fastest, add shape = [{}, {}]; ", nx, count / nx);
    array.doubts.push_back(
        fmt::format("it is read as {0} x {1} oblong cells, though {2} x {3} would be square; {4}{5}"
                    "if it is right, add shape = [{0}, {1}]",
                    cells[0], cells[1], nx, count / nx, array.may_be_wrapped ? as_list : "",
                    transposed ? "if its rows run along y, transpose it; " : ""));
}

/// Doubts a block whose cells would be cubes if its first index were x, as many programs have it.
void doubt_order_of_indices(const FieldGrid& grid, StoredArray& array) {
    const std::vector<std::size_t> cells = grid.shape();
    if (cells.size() != 3 || cells[0] == cells[2] || std::ranges::min(cells) == 1) return;
    const auto side_if_reversed = [&](std::size_t axis) {
        return (grid.edges[axis].back() - grid.edges[axis].front()) / static_cast<double>(cells[2 - axis]);
    };
    const auto [shortest, longest] = std::minmax({side_if_reversed(0), side_if_reversed(1), side_if_reversed(2)});
    if (longest > shortest * (1 + proportion_rounding)) return;
    array.doubts.push_back(
        fmt::format("it is read as {0} x {1} x {2} oblong cells, though {2} x {1} x {0} would be cubes; if its indices "
                    "are [x, y, z], transpose it to [z, y, x]; if it is right, add shape = [{0}, {1}, {2}]",
                    cells[0], cells[1], cells[2]));
}

/// Doubts lines of text as the one layer of a block: they are more often a list of all its cells.
void doubt_single_layer(const FieldGrid& grid, StoredArray& array) {
    const std::vector<std::size_t> cells = grid.shape();
    if (cells.size() != 3 || !array.may_be_wrapped || !array.doubts.empty()) return;
    array.doubts.push_back(
        fmt::format("it is read as one picture of {0} x {1} cells for every z; if the numbers are one list with x "
                    "fastest, add shape = [nx, ny, nz]; if it is right, add {2}",
                    cells[0], cells[1], shape_of_picture(cells[0], cells[1], 3)));
}

}  // namespace

void doubt_shape(const FieldGrid& grid, StoredArray& array) {
    doubt_proportions(grid, array);
    doubt_order_of_indices(grid, array);
    doubt_single_layer(grid, array);
}

void doubt_lowest(double lowest, StoredArray& array) {
    constexpr std::array customary{-999.0, -999.25, -9999.0, -99999.0, -32767.0, -32768.0};
    if (std::ranges::count(customary, lowest) == 0) return;
    array.doubts.push_back(
        fmt::format("{0} is read as a value; if it marks missing data, add nodata = {0}; "
                    "if not, add nodata = nan",
                    lowest));
}

}  // namespace lumr
