#include <lumr/tiles/domain/in_words.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <lumr/tiles/domain/faces.hpp>

namespace lumr {

std::string in_words(const Position& point, int dimension, int digits) {
    std::string text;
    for (int axis = 0; axis < dimension; ++axis) {
        text += axis == 0 ? "(" : ", ";
        text += digits == 0 ? fmt::format("{}", point[axis]) : fmt::format("{:.{}g}", point[axis], digits);
    }
    return text + ")";
}

std::string in_words(const Index& counts, int dimension, std::string_view between) {
    return fmt::format("{}", fmt::join(counts.begin(), counts.begin() + dimension, between));
}

std::string in_words(Side side, int dimension) {
    if (dimension < 3) return std::string(name_of(side));
    return {is_high(side) ? '+' : '-', axis_letters[axis_of(side)]};
}

std::string_view dimension_in_words(int dimension) {
    return dimension == 1 ? "one dimension" : dimension == 2 ? "two dimensions" : "three dimensions";
}

}  // namespace lumr
