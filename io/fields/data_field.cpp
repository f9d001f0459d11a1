#include <lumr/io/fields/data_field.hpp>

#include <fmt/format.h>
#include <array>
#include <cmath>

#include <lumr/core/error.hpp>
#include <lumr/io/fields/field_file.hpp>

namespace lumr {

const PlacedField& DataField::placed() {
    const std::scoped_lock lock(mutex_);
    try {
        if (!placed_) placed_ = place_field(read_field_file(source_), source_);
        return *placed_;
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", source_.place, error.what()));
    } catch (const ResourceError& error) {
        throw ResourceError(fmt::format("{}: {}", source_.place, error.what()));
    }
}

void DataField::evaluate(Coefficient::Coordinates x, Coefficient::Coordinates y, Coefficient::Values values) {
    const FieldLookup cells(grid());
    for (std::size_t p = 0; p < values.size(); ++p) {
        const auto value = cells.at(std::array{x[p], y[p]});
        if (!value) {
            const auto& extent = summary().extent;
            throw InputError(
                fmt::format("{}: ({:.9g}, {:.9g}) is outside the field's extent [{}, {}] x [{}, {}]; "
                            "stretch it with its keys x and y, or use it only in a [[region]] that it covers",
                            source_.place, x[p], y[p], extent[0][0], extent[0][1], extent[1][0], extent[1][1]));
        }
        if (std::isnan(*value)) {
            throw InputError(
                fmt::format("{}: {} has no data at ({:.9g}, {:.9g}), where it holds NaN, its nodata or fill value, or "
                            "nothing; give such cells a value with the key fill, or use the field only in a "
                            "[[region]] that avoids them",
                            source_.place, source_.file.string(), x[p], y[p]));
        }
        values[p] = *value;
    }
}

Coefficient as_coefficient(const std::shared_ptr<DataField>& field) {
    const auto over_arrays = [field](Coefficient::Coordinates x, Coefficient::Coordinates y,
                                     Coefficient::Values values) { field->evaluate(x, y, values); };
    return Coefficient(over_arrays).labelled(field->source().place);
}

}  // namespace lumr
