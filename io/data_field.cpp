#include <lumr/io/data_field.hpp>

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <mutex>

#include <lumr/core/error.hpp>
#include <lumr/io/hdf5_file.hpp>
#include <lumr/io/text_file.hpp>
#include <lumr/io/words.hpp>

namespace lumr {
namespace {

constexpr std::uint64_t most_hdf5_values = std::uint64_t{1} << 27;

NumberTable read_hdf5(const std::filesystem::path& path, const std::string& dataset) {
    require_readable(path);
    try {
        const hdf5::File file(path, hdf5::File::Mode::read);
        auto [shape, values] = file.read_any_numbers(std::string(trimmed(dataset, "/")), most_hdf5_values);
        if (shape.size() != 2 || values.empty()) throw hdf5::Failure("the dataset must have rows and columns");
        return {shape[0], shape[1], std::move(values)};
    } catch (const hdf5::Failure& failure) {
        throw InputError(fmt::format("{} as HDF5: {}", path.string(), failure.what()));
    }
}

NumberTable read_text(const std::filesystem::path& path, const TableLayout& layout) {
    const std::string name = path.string();
    const std::string bytes = read_bytes(path, most_text_bytes);
    if (bytes.starts_with("\x89HDF")) throw InputError(name + " is an HDF5 file; add dataset = \"its/name\"");
    return parse_number_table(decode_text(bytes, name), name, layout);
}

NumberTable read_table(const FieldSource& source) {
    try {
        return source.dataset ? read_hdf5(source.file, *source.dataset) : read_text(source.file, source.layout);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", source.place, error.what()));
    } catch (const ResourceError& error) {
        throw ResourceError(fmt::format("{}: {}", source.place, error.what()));
    }
}

/// Equal cells along one axis.
class Intervals {
public:
    Intervals(FieldSource::Extent extent, std::size_t count)
        : low_(extent.low), count_(static_cast<double>(count)), per_length_(count_ / (extent.high - extent.low)) {
        // A coordinate's rounding error grows with its distance from the origin, not with the size of a cell.
        const double farthest = std::max(std::abs(extent.low), std::abs(extent.high));
        slack_ = 16 * std::numeric_limits<double>::epsilon() * farthest * per_length_;
    }

    [[nodiscard]] std::optional<std::size_t> holding(double coordinate) const {
        const double cells = (coordinate - low_) * per_length_;
        if (!(cells >= -slack_ && cells <= count_ + slack_)) return std::nullopt;
        return static_cast<std::size_t>(std::min(cells + slack_, count_ - 1));
    }

private:
    double low_;
    double count_;
    double per_length_;
    double slack_;  ///< In cells.
};

class DataField {
public:
    explicit DataField(FieldSource source) : source_(std::move(source)) {}

    const NumberTable& table() {
        const std::scoped_lock lock(mutex_);
        if (!table_) table_ = read_table(source_);
        return *table_;
    }

    void evaluate(Coefficient::Coordinates x, Coefficient::Coordinates y, Coefficient::Values values) {
        const NumberTable& data = table();
        const Intervals columns(source_.x, data.columns);
        const Intervals rows(source_.y, data.rows);
        for (std::size_t p = 0; p < values.size(); ++p) {
            const auto column = columns.holding(x[p]);
            const auto row = rows.holding(y[p]);
            if (!column || !row) refuse(x[p], y[p]);
            values[p] = data.values[(data.rows - 1 - *row) * data.columns + *column];
        }
    }

private:
    [[noreturn]] void refuse(double x, double y) const {
        throw InputError(
            fmt::format("{}: ({:.9g}, {:.9g}) is outside the field's extent [{}, {}] x [{}, {}]; "
                        "widen its x and y, or use it only in a [[region]] that it covers",
                        source_.place, x, y, source_.x.low, source_.x.high, source_.y.low, source_.y.high));
    }

    FieldSource source_;
    std::mutex mutex_;
    std::optional<NumberTable> table_;
};

}  // namespace

Coefficient data_field(const FieldSource& source, bool read_at_once) {
    const auto field = std::make_shared<DataField>(source);
    if (read_at_once) field->table();
    const auto over_arrays = [field](Coefficient::Coordinates x, Coefficient::Coordinates y,
                                     Coefficient::Values values) { field->evaluate(x, y, values); };
    return Coefficient(over_arrays).labelled(source.place);
}

}  // namespace lumr
