#include <lumr/io/fields/data_field.hpp>

#include <fmt/format.h>
#include <array>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/io/arrays/field_file.hpp>
#include <lumr/io/fields/field_bounds.hpp>
#include <lumr/tiles/domain/in_words.hpp>

namespace lumr {

const PlacedField& DataField::placed() {
    return placed_.get(source_.where, [&] { return place_field(read_field_file(source_), source_); });
}

std::optional<double> DataField::mark_found_by(const Test& test) {
    const auto& [grid, summary, mark] = placed();
    if (!test || !mark || !std::isfinite(*mark)) return std::nullopt;
    return test(*mark) != test(summary.min) && test(*mark) != test(summary.max) ? mark : std::nullopt;
}

void DataField::evaluate(const PointArrays& points, Coefficient::Values values, const Test& test) {
    const std::optional<double> mark = mark_found_by(test);
    const FieldLookup cells(grid());
    const int dimension = points.dimension();
    for (std::size_t p = 0; p < values.size(); ++p) {
        Position point{};
        for (int axis = 0; axis < dimension; ++axis) point[axis] = points.along[axis][p];
        const auto value = cells.at(point);
        if (!value) {
            throw InputError(
                fmt::format("{}: {} is outside the field's extent {}; stretch it with its keys {}, or use it only in a "
                            "[[region]] that it covers",
                            source_.where, in_words(point, dimension), extent_in_words(summary()),
                            std::array{"x", "x and y", "x, y and z"}[dimension - 1]));
        }
        if (std::isnan(*value) && !mark) {
            throw InputError(fmt::format(
                "{}: {} has no data at {}, where it holds NaN, its nodata or fill value, or nothing; give "
                "such cells a value with the key fill, or use the field only in a [[region]] that avoids them",
                source_.where, source_.file.string(), in_words(point, dimension)));
        }
        values[p] = std::isnan(*value) ? *mark : *value;
    }
}

features::Bounds DataField::bounds(const features::Box& box) {
    return bounds_of_field(placed(), box);
}

FormulaField for_formulas(const std::shared_ptr<DataField>& field) {
    const auto as_tested = [field](DataField::Test test) {
        const auto over_arrays = [field, test = std::move(test)](const PointArrays& points,
                                                                 Coefficient::Values values) {
            field->evaluate(points, values, test);
        };
        return features::with_bounds(Coefficient::in_any_dimension(over_arrays).labelled(field->source().where),
                                     [field](const features::Box& box) { return field->bounds(box); });
    };
    FormulaField result(as_tested({}));
    result.as_tested = as_tested;
    return result;
}

}  // namespace lumr
