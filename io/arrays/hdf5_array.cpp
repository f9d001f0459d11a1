#include <lumr/io/arrays/hdf5_array.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include <lumr/io/arrays/axis_names.hpp>
#include <lumr/io/files/hdf5_attributes.hpp>
#include <lumr/io/files/hdf5_file.hpp>
#include <lumr/io/files/words.hpp>

namespace lumr {
namespace hdf5 {
namespace {

constexpr std::size_t longest_object_name = 1024;

/// Without the leading slash.
std::string path_of(hid_t object) {
    std::array<char, longest_object_name> path{};
    checked(H5Iget_name(object, path.data(), path.size()));
    return std::string(trimmed(path.data(), "/"));
}

/// For a message that helps to choose one.
std::string datasets_in(hid_t file) {
    constexpr std::size_t most_listed = 12;
    std::vector<std::string> names;
    const auto note = [](hid_t group, const char* name, const H5L_info_t* link, void* data) -> herr_t {
        auto& found = *static_cast<std::vector<std::string>*>(data);
        const hid_t dataset = link->type == H5L_TYPE_HARD ? H5Dopen2(group, name, H5P_DEFAULT) : H5I_INVALID_HID;
        if (dataset < 0) return 0;
        H5Dclose(dataset);
        found.push_back(found.size() < most_listed ? printable(name) : "...");
        return found.size() > most_listed ? 1 : 0;
    };
    H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, note, &names);
    return names.empty() ? "it has no datasets" : fmt::format("its datasets are {}", fmt::join(names, ", "));
}

/// Throws if the dataset went through a filter that this HDF5 cannot undo.
void require_filters(hid_t dataset) {
    const Handle creation(H5Dget_create_plist(dataset));
    for (int i = 0; i < H5Pget_nfilters(creation); ++i) {
        std::array<char, longest_object_name> name{};
        const H5Z_filter_t filter =
            H5Pget_filter2(creation, i, nullptr, nullptr, nullptr, name.size(), name.data(), nullptr);
        if (filter < 0 || H5Zfilter_avail(filter) > 0) continue;
        throw Failure(
            fmt::format("/{} needs the filter {} ({}), which this HDF5 lacks; save it with gzip or no "
                        "compression, or put the filter's plugin on HDF5_PLUGIN_PATH",
                        path_of(dataset), filter, name[0] != '\0' ? printable(name.data()) : "unnamed"));
    }
}

bool holds_numbers(hid_t dataset) {
    const H5T_class_t kind = H5Tget_class(Handle(H5Dget_type(dataset)));
    return kind == H5T_INTEGER || kind == H5T_FLOAT || kind == H5T_ENUM;  // h5py's booleans are an enumeration.
}

std::vector<double> stored_numbers(hid_t dataset) {
    if (!holds_numbers(dataset)) throw Failure(fmt::format("/{} does not hold numbers", path_of(dataset)));
    const Shape shape = shape_of(dataset);
    if (count_of<double>(shape) > most_field_values) {
        throw Failure(fmt::format("/{} is over the limit of {} values", path_of(dataset), most_field_values));
    }
    std::vector<double> values(count_of<std::uint64_t>(shape));
    if (!values.empty() && H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) < 0) {
        const std::string cause = last_failure();
        require_filters(dataset);
        throw Failure(cause);
    }
    return values;
}

/// What HDF5 itself gives for elements that were never written, if that is a mark and not a value.
std::optional<double> unwritten_mark(hid_t dataset) {
    const Handle creation(H5Dget_create_plist(dataset));
    H5D_fill_value_t status{};
    checked(H5Pfill_value_defined(creation, &status));
    if (status != H5D_FILL_VALUE_USER_DEFINED) return std::nullopt;
    double fill = 0;
    checked(H5Pget_fill_value(creation, H5T_NATIVE_DOUBLE, &fill));
    // Zero is the background of sparse data. NetCDF sets a fill for bytes too, but holds all 256 to be valid.
    const bool is_netcdf_byte = H5Tget_size(Handle(H5Dget_type(dataset))) == 1 &&
                                H5Aexists_by_name(dataset, "/", "_NCProperties", H5P_DEFAULT) > 0;
    return fill == 0 || is_netcdf_byte ? std::nullopt : std::optional(fill);
}

/// NetCDF's classic model has only signed integers, and marks those that are meant as unsigned.
void undo_sign(hid_t dataset, std::span<double> numbers) {
    const Handle type(H5Dget_type(dataset));
    if (H5Tget_class(type) != H5T_INTEGER || lower_case(text_in_attribute(dataset, "_Unsigned")) != "true") return;
    const double modulus = std::ldexp(1.0, static_cast<int>(H5Tget_precision(type)));
    for (double& number : numbers) number += number < 0 ? modulus : 0;
}

std::optional<double> number_in_attribute(hid_t dataset, const char* name) {
    const std::vector<double> numbers = numbers_in_attribute(dataset, name);
    if (numbers.size() > 1) throw Failure(fmt::format("the attribute {} must be one number", name));
    return numbers.empty() ? std::nullopt : std::optional(numbers.front());
}

void mark_invalid(hid_t dataset, std::span<double> values) {
    std::vector<double> range = numbers_in_attribute(dataset, "valid_range");
    if (range.size() == 2) {
        undo_sign(dataset, range);
    } else {
        range = {number_in_attribute(dataset, "valid_min").value_or(-HUGE_VAL),
                 number_in_attribute(dataset, "valid_max").value_or(HUGE_VAL)};
    }
    const auto is_invalid = [&](double value) { return value < range[0] || value > range[1]; };
    std::ranges::replace_if(values, is_invalid, std::numeric_limits<double>::quiet_NaN());
}

std::vector<double> marks_of(hid_t dataset) {
    std::vector<double> marks = numbers_in_attribute(dataset, "_FillValue");
    if (const auto mark = marks.empty() ? unwritten_mark(dataset) : std::nullopt) marks.push_back(*mark);
    std::ranges::copy(numbers_in_attribute(dataset, "missing_value"), std::back_inserter(marks));
    return marks;
}

/// The values that the dataset stands for, with NaN for those that it marks as missing. `nodata` is one more mark.
std::vector<double> meant_numbers(hid_t dataset, std::optional<double> nodata = {}) {
    std::vector<double> values = stored_numbers(dataset);
    std::vector<double> marks = marks_of(dataset);
    if (nodata) marks.push_back(*nodata);
    undo_sign(dataset, values);
    undo_sign(dataset, marks);
    for (const double mark : marks) mark_missing(values, mark);

    // The valid range is of the stored numbers, unless its type shows that it is of the unpacked ones.
    const bool range_is_unpacked = H5Tget_class(Handle(H5Dget_type(dataset))) == H5T_INTEGER &&
                                   std::ranges::any_of(std::array{"valid_range", "valid_min", "valid_max"},
                                                       [&](auto name) { return attribute_holds_reals(dataset, name); });
    if (!range_is_unpacked) mark_invalid(dataset, values);
    const double scale = number_in_attribute(dataset, "scale_factor").value_or(1);
    const double offset = number_in_attribute(dataset, "add_offset").value_or(0);
    for (double& value : values) value = value * scale + offset;
    if (range_is_unpacked) mark_invalid(dataset, values);
    return values;
}

std::optional<std::size_t> axis_of_scale(hid_t scale) {
    const std::string path = path_of(scale);
    for (const std::string& name : {text_in_attribute(scale, "axis"), path.substr(path.rfind('/') + 1),
                                    text_in_attribute(scale, "NAME"), text_in_attribute(scale, "standard_name")}) {
        if (const auto axis = axis_named(name)) return axis;
    }
    return std::nullopt;
}

/// The edges from the dataset that a scale's `bounds` names, which has both ends of each cell. None if it is gone, as
/// it often is from an extract of a larger file.
std::vector<double> edges_from_bounds(hid_t scale, const std::vector<double>& centres) {
    const std::string name = text_in_attribute(scale, "bounds");
    const std::string own = path_of(scale);
    const std::string path = fmt::format("/{}{}", own.substr(0, own.rfind('/') + 1), name);
    if (name.empty() || H5Lexists(scale, path.c_str(), local_access()) <= 0) return {};
    const std::vector<double> ends = meant_numbers(open_local_dataset(scale, path));
    if (ends.size() != 2 * centres.size()) throw Failure(fmt::format("{} must have two ends for each cell", path));

    constexpr double widest_gap = 0.01;  // As a share of a cell: more than rounding leaves.
    std::vector<double> edges;
    for (std::size_t i = 0; i < centres.size(); ++i) {
        double start = ends[2 * i];
        double end = ends[2 * i + 1];
        if ((start > end) != (centres.front() > centres.back())) std::swap(start, end);
        if (edges.empty()) edges.push_back(start);
        if (std::abs(start - edges.back()) > widest_gap * std::abs(end - start)) {
            throw Failure(
                fmt::format("the cells in {} do not meet; correct them, or remove the attribute bounds", path));
        }
        edges.push_back(end);
    }
    return edges;
}

StoredAxis axis_from_scale(hid_t scale, std::size_t cells) {
    StoredAxis axis{.cells = cells, .named = axis_of_scale(scale)};
    // NetCDF gives a dimension without coordinates a scale all the same, which holds nothing.
    if (!holds_numbers(scale) || text_in_attribute(scale, "NAME").starts_with("This is a netCDF dimension but not"))
        return axis;
    require_local_data(scale, path_of(scale));
    std::vector<double> coordinates = meant_numbers(scale);
    if (coordinates.size() != cells && coordinates.size() != cells + 1) {
        throw Failure(fmt::format("the scale /{} has {} coordinates for {} cells; give their centres or their edges",
                                  path_of(scale), coordinates.size(), cells));
    }
    if (cells > 1 && !is_monotonic(coordinates)) {
        throw Failure(fmt::format("the coordinates in /{} must ascend or descend; sort the data", path_of(scale)));
    }
    axis.edges = coordinates.size() > cells ? coordinates : edges_from_bounds(scale, coordinates);
    return axis.edges.empty() ? axis_around(coordinates, axis.named) : axis;
}

/// The fastest first.
std::vector<StoredAxis> axes_of_dataset(hid_t dataset) {
    const Shape shape = shape_of(dataset);
    const auto scales = scales_of(dataset);
    const auto labels = texts_in_attribute(dataset, "DIMENSION_LABELS");
    std::vector<StoredAxis> axes;
    for (std::size_t d = shape.size(); d-- > 0;) {
        StoredAxis& axis = axes.emplace_back(StoredAxis{.cells = shape[d]});
        if (!scales[d].empty()) axis = axis_from_scale(scales[d].front(), shape[d]);
        if (!axis.named && d < labels.size()) axis.named = axis_named(labels[d]);
    }
    return axes;
}

StoredArray array_in(hid_t file, const FieldSource& source) {
    const Turn turn;
    if (!source.dataset) throw Failure(fmt::format("add dataset = \"its/name\"; {}", datasets_in(file)));
    const std::string name(trimmed(*source.dataset, "/"));
    const Handle dataset = [&] {
        try {
            return open_local_dataset(file, name);
        } catch (const Failure& failure) {
            throw Failure(fmt::format("{} ({})", failure.what(), datasets_in(file)));
        }
    }();
    StoredArray array{.values = meant_numbers(dataset, source.nodata), .read_as = {"HDF5 dataset"}};
    array.axes = axes_of_dataset(dataset);
    if (const auto marks = marks_of(dataset); !marks.empty()) array.mark = marks.front();
    for (const char* packing : {"scale_factor", "add_offset"}) {
        if (const auto number = number_in_attribute(dataset, packing))
            array.read_as.push_back(fmt::format("{} {:.7g}", packing, *number));
    }
    if (std::ranges::any_of(array.axes, [](const StoredAxis& axis) { return !axis.edges.empty(); })) {
        array.read_as.emplace_back("at its coordinates");
    }
    return array;
}

}  // namespace
}  // namespace hdf5

StoredArray read_hdf5_array(const FieldSource& source) {
    try {
        const hdf5::File file(source.file, hdf5::File::Mode::read);
        return hdf5::array_in(file.identifier(), source);
    } catch (const hdf5::Failure& failure) {
        throw InputError(fmt::format("{} as HDF5: {}", source.file.string(), failure.what()));
    }
}

}  // namespace lumr
