#include <lumr/io/arrays/field_file.hpp>

#include <fmt/format.h>
#include <array>

#include <lumr/core/error.hpp>
#include <lumr/io/arrays/esri_grid.hpp>
#include <lumr/io/arrays/hdf5_array.hpp>
#include <lumr/io/arrays/npy_array.hpp>
#include <lumr/io/arrays/table_array.hpp>
#include <lumr/io/arrays/tiff_stack.hpp>
#include <lumr/io/files/text_file.hpp>

namespace lumr {
namespace {

constexpr std::string_view hdf5_signature = "\x89HDF";
constexpr std::size_t longest_signature = 8;

/// Names a format that users have but lumr does not read, with the way to one that it does.
void refuse_foreign_format(std::string_view start, const FieldSource& source) {
    using namespace std::string_view_literals;
    constexpr auto classic = "classic NetCDF; convert it with nccopy -k nc4"sv;
    constexpr auto formats = std::to_array<std::pair<std::string_view, std::string_view>>(
        {{"CDF\x01", classic},
         {"CDF\x02", classic},
         {"CDF\x05", classic},
         {"\x89PNG", "a PNG image; save it as TIFF or .npy"},
         {"PK\x03\x04", "a zip archive, such as .npz or .xlsx; save the one array as .npy or CSV"},
         {"\x1f\x8b", "compressed by gzip; unpack it"}});
    for (const auto& [signature, what] : formats) {
        if (start.starts_with(signature)) throw InputError(fmt::format("{} is {}", source.file.string(), what));
    }
}

std::optional<std::string_view> binary_format(std::string_view start) {
    if (is_tiff(start)) return "a TIFF image";
    return start.starts_with(npy_signature) ? std::optional("a NumPy array") : std::nullopt;
}

void refuse_key(bool is_given, std::string_view key, std::string_view format, const FieldSource& source) {
    if (!is_given) return;
    throw InputError(
        fmt::format("{} is {}, which has no use for {}; remove that key", source.file.string(), format, key));
}

StoredArray copy_of(const SuppliedArray& supplied, const FieldSource& source) {
    StoredArray array{.values = supplied.values, .read_as = {"an array in memory"}};
    double cells = 1;
    for (const std::size_t count : supplied.shape) {
        array.axes.push_back({.cells = count});
        cells *= static_cast<double>(count);
    }
    if (cells != static_cast<double>(array.values.size()))
        throw InputError(
            fmt::format("{} has {} values, but its shape needs {}", source.file.string(), array.values.size(), cells));
    return array;
}

}  // namespace

StoredArray parse_field_file(std::string_view bytes, const FieldSource& source) {
    const std::string name = source.file.string();
    if (const auto format = binary_format(bytes)) {
        refuse_key(source.dataset.has_value(), "dataset", *format, source);
        refuse_key(source.column.has_value(), "column", *format, source);
        refuse_key(source.layout.separator.has_value(), "separator", *format, source);
        refuse_key(source.layout.skip_lines > 0, "skip_lines", *format, source);
        try {
            return is_tiff(bytes) ? parse_tiff_stack(bytes) : parse_npy_array(bytes);
        } catch (const InputError& error) {
            throw InputError(fmt::format("{} as {}: {}", name, *format, error.what()));
        }
    }
    const std::string text = decode_text(bytes, name);
    if (auto grid = parse_esri_grid(text, name, source.layout)) {
        refuse_key(source.column.has_value(), "column", "an ESRI grid", source);
        return std::move(*grid);
    }
    StoredArray table = parse_table_array(text, source);
    if (has_esri_header(text)) {
        table.doubts.emplace_back(
            "skip_lines passes over its ESRI header, with the extent and NODATA_value; remove that key");
    }
    return table;
}

StoredArray read_field_file(const FieldSource& source) {
    if (source.supplied) return copy_of(*source.supplied, source);
    require_readable(source.file);
    const std::string start = first_bytes(source.file, longest_signature);
    refuse_foreign_format(start, source);
    if (binary_format(start))
        return parse_field_file(read_bytes(source.file, is_tiff(start) ? most_tiff_bytes : most_npy_bytes), source);
    if (source.dataset || start.starts_with(hdf5_signature)) return read_hdf5_array(source);
    return parse_field_file(read_bytes(source.file, most_text_bytes), source);
}

}  // namespace lumr
