// Measured data as a function of position: a file's values, constant on each cell of a box.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include <lumr/io/fields/field_placement.hpp>
#include <lumr/io/fields/read_once.hpp>
#include <lumr/io/formula/evaluator.hpp>

namespace lumr {

/// Reads its file when it is first asked, from any thread. A file that cannot be had throws `ResourceError`, and one
/// that cannot be understood, `InputError`.
class DataField {
public:
    using Test = std::function<bool(double value)>;

    explicit DataField(FieldSource source) : source_(std::move(source)) {}

    [[nodiscard]] const FieldSource& source() const { return source_; }
    [[nodiscard]] const FieldGrid& grid() { return placed().grid; }
    [[nodiscard]] const FieldSummary& summary() { return placed().summary; }

    /// Throws `InputError` for a point outside the box, or on a cell without data. If the values are wanted for a
    /// `test` that tells the mark of such cells from all data, they give that mark instead.
    void evaluate(const PointArrays& points, Coefficient::Values values, const Test& test = {});
    [[nodiscard]] features::Bounds bounds(const features::Box& box);

private:
    [[nodiscard]] std::optional<double> mark_found_by(const Test& test);
    const PlacedField& placed();

    FieldSource source_;
    ReadOnce<PlacedField> placed_;
};

[[nodiscard]] FormulaField for_formulas(const std::shared_ptr<DataField>& field);

}  // namespace lumr
