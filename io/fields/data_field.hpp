// Measured data as a function of position: a file's values, constant on each cell of a rectangle.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include <lumr/io/fields/field_placement.hpp>
#include <lumr/tiles/coefficient.hpp>

namespace lumr {

/// Reads its file when it is first asked, from any thread. A file that cannot be had throws `ResourceError`, and one
/// that cannot be understood, `InputError`.
class DataField {
public:
    explicit DataField(FieldSource source) : source_(std::move(source)) {}

    [[nodiscard]] const FieldSource& source() const { return source_; }
    [[nodiscard]] const FieldGrid& grid() { return placed().grid; }
    [[nodiscard]] const FieldSummary& summary() { return placed().summary; }

    /// Throws `InputError` for a point outside the rectangle, or on a cell without data.
    void evaluate(Coefficient::Coordinates x, Coefficient::Coordinates y, Coefficient::Values values);

private:
    const PlacedField& placed();

    FieldSource source_;
    std::mutex mutex_;
    std::optional<PlacedField> placed_;
};

[[nodiscard]] Coefficient as_coefficient(const std::shared_ptr<DataField>& field);

}  // namespace lumr
